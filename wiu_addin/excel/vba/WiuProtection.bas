Option Explicit
Option Private Module
' Lifts a sheet's protection for a moment.

' With a password this fails without asking. Otherwise `options` gets what Reprotect needs.
Public Sub Unprotect(ByVal sheet As Worksheet, options As Variant)
    Dim allowed As Variant
    If Not sheet.ProtectContents Then Exit Sub
    With sheet.Protection
        allowed = Array(sheet.ProtectDrawingObjects, sheet.ProtectScenarios, _
            .AllowFormattingCells, .AllowFormattingColumns, .AllowFormattingRows, _
            .AllowInsertingColumns, .AllowInsertingRows, .AllowInsertingHyperlinks, _
            .AllowDeletingColumns, .AllowDeletingRows, .AllowSorting, .AllowFiltering, _
            .AllowUsingPivotTables, sheet.ProtectionMode)
    End With
    sheet.Unprotect ""
    options = allowed
End Sub

Public Sub Reprotect(ByVal sheet As Worksheet, ByVal o As Variant)
    sheet.Protect , o(0), True, o(1), o(13), o(2), o(3), o(4), o(5), o(6), o(7), o(8), o(9), _
        o(10), o(11), o(12)
End Sub
