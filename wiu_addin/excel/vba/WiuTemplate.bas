Option Explicit
Option Private Module
' Makes a new, unsaved workbook from a template. No other workbook is written to.

' `reply` holds "open", the file, the sheet to show, how the names to clear start, and then a name
' and its rows for each block to write.
Public Sub OpenTemplate(ByVal reply As Variant)
    Dim book As Workbook, eventsBefore As Boolean, calculationBefore As Long, fault As String
    eventsBefore = Application.EnableEvents
    Application.EnableEvents = False
    On Error GoTo failed
    Set book = Application.Workbooks.Add(reply(1))
    calculationBefore = Application.Calculation
    Application.Calculation = xlCalculationManual
    Fill book, reply
    book.Worksheets(reply(2)).Activate
    MendWorkbook book
    GoTo finish
failed:
    fault = Err.Description
    Resume finish
finish:
    On Error Resume Next
    If calculationBefore <> 0 Then Application.Calculation = calculationBefore
    ' Half the example beside half the user's values would look like an answer.
    If fault <> "" Then book.Close False
    Application.EnableEvents = eventsBefore
    If fault <> "" Then
        Tell "The new workbook could not be made (" & fault & "), so run ""wiu-addin doctor""."
        Exit Sub
    End If
    ThisWorkbook.DescribeOnce
    ' To calculate now would also calculate the user's own workbooks.
    If calculationBefore = xlCalculationManual And reply(3) <> "" Then
        Tell "Excel is set to calculate manually, so the results may still be the example's: press F9."
    End If
End Sub

Private Sub Fill(ByVal book As Workbook, ByVal reply As Variant)
    Dim entry As Name, index As Long, block As Variant, corner As Range
    For Each entry In book.Names
        If reply(3) <> "" And Left$(entry.Name, Len(reply(3))) = reply(3) Then PutInto entry.RefersToRange, Empty
    Next entry
    For index = 4 To UBound(reply) Step 2
        block = AsTyped(reply(index + 1))
        Set corner = book.Names(reply(index)).RefersToRange.Cells(1, 1)
        PutInto corner.Resize(UBound(block, 1) + 1, UBound(block, 2) + 1), block
    Next index
End Sub

Private Sub PutInto(ByVal target As Range, ByVal values As Variant)
    Dim options As Variant
    Unprotect target.Worksheet, options
    target.Value2 = values
    If IsArray(options) Then Reprotect target.Worksheet, options
End Sub

' Excel reads text as if it were typed. After an apostrophe, =A1 and 1/2 stay text.
Private Function AsTyped(ByVal block As Variant) As Variant
    Dim r As Long, c As Long
    For r = 0 To UBound(block, 1)
        For c = 0 To UBound(block, 2)
            If VarType(block(r, c)) = vbString Then block(r, c) = IIf(block(r, c) = "", Empty, "'" & block(r, c))
        Next c
    Next r
    AsTyped = block
End Function
