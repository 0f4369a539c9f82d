Option Explicit
Option Private Module
' Ties the formulas of a workbook that has just opened to this add-in.

Private Const PlacesNamed As Long = 6
Private Const CellsAtOnce As Long = 100000
Private hasMacros As Boolean, isBound As Boolean, entered As Boolean
Private notice As String, noticeCount As Long, lockedSheets As String
Private calculationBefore As Long, stems As Variant, ownNames As String

Public Sub MendWorkbook(ByVal book As Workbook)
    Dim sheet As Worksheet, wasSaved As Boolean, eventsBefore As Boolean
    On Error Resume Next
    wasSaved = book.Saved
    eventsBefore = Application.EnableEvents
    Application.EnableEvents = False
    hasMacros = book.HasVBProject
    isBound = LinksToUs(book)
    ownNames = LambdaNames(book)
    stems = Split(FunctionStems(), " ")
    entered = False
    notice = ""
    noticeCount = 0
    lockedSheets = ""
    MendNames book
    For Each sheet In book.Worksheets
        MendSheet sheet
    Next sheet
    If entered Then Application.Calculation = calculationBefore
    If book.Saved <> wasSaved Then book.Saved = wasSaved
    Application.EnableEvents = eventsBefore
    TellOnce book
End Sub

' A workbook that Excel has saved with this very add-in needs its plain names left as they are.
Private Function LinksToUs(ByVal book As Workbook) As Boolean
    Dim links As Variant, link As Variant
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Function
    For Each link In links
        If LCase$(link) = LCase$(ThisWorkbook.FullName) Then LinksToUs = True
    Next link
End Function

' A portable workbook defines functions of our names, and needs no add-in for them.
Private Function LambdaNames(ByVal book As Workbook) As String
    Dim entry As Name, isLambda As Boolean
    On Error Resume Next
    LambdaNames = " "
    For Each entry In book.Names
        isLambda = False
        isLambda = Replace(UCase$(entry.RefersTo), "_XLFN.", "") Like "=LAMBDA(*"
        If isLambda Then LambdaNames = LambdaNames & UCase$(Mid$(entry.Name, InStrRev(entry.Name, "!") + 1)) & " "
    Next entry
End Function

' Whether `formula` must be entered again, as `mended`.
Private Function NeedsEntering(ByVal formula As String, ByVal place As String, mended As String) As Boolean
    Dim calls As String, isForeignCall As Boolean, isArticles As Boolean
    If Not MayHoldOurs(formula) Then Exit Function
    mended = Rewritten(formula, ownNames, calls, isForeignCall)
    If calls = " " Then Exit Function
    ' Excel spells a call as its macro is declared, and the article's are in lower case.
    isArticles = hasMacros And LCase$(mended) = LCase$(formula) And calls = LCase$(calls)
    If isArticles Or isForeignCall Then NoteChange place, ChangeIn(mended, calls)
    NeedsEntering = Not isArticles And (mended <> formula Or Not isBound)
    If NeedsEntering And Not entered Then
        entered = True
        calculationBefore = Application.Calculation
        Application.Calculation = xlCalculationManual
    End If
End Function

Private Function MayHoldOurs(ByVal formula As String) As Boolean
    Dim stem As Variant
    If InStr(formula, "_") = 0 Then Exit Function
    formula = UCase$(formula)
    For Each stem In stems
        If InStr(formula, stem) > 0 Then MayHoldOurs = True
    Next stem
End Function

Private Sub MendNames(ByVal book As Workbook)
    Dim entry As Name, mended As String, needed As Boolean
    On Error Resume Next
    For Each entry In book.Names
        needed = False
        needed = NeedsEntering(entry.RefersToR1C1, entry.Name, mended)
        If needed Then entry.RefersToR1C1 = mended
    Next entry
End Sub

Private Sub MendSheet(ByVal sheet As Worksheet)
    Dim cell As Variant, rule As Object, options As Variant
    On Error GoTo finish
    If HidesFormulas(sheet) Then Unprotect sheet, options
    For Each cell In CandidateCells(sheet)
        MendCell cell, options
        If sheet.ProtectContents And IsLocked(sheet) Then Exit Sub
    Next cell
    For Each rule In sheet.Cells.FormatConditions
        If rule.Type = xlExpression Or rule.Type = xlCellValue Then MendRule sheet, rule, options
    Next rule
finish:
    If IsArray(options) Then Reprotect sheet, options
End Sub

' FormulaHidden is Null where the cells differ.
Private Function HidesFormulas(ByVal sheet As Worksheet) As Boolean
    If Not sheet.ProtectContents Then Exit Function
    If sheet.UsedRange.FormulaHidden = False Then Exit Function
    HidesFormulas = True
End Function

' Find would be quicker, but skips hidden cells and overwrites the user's search settings.
Private Function CandidateCells(ByVal sheet As Worksheet) As Collection
    Dim found As New Collection, area As Range, top As Long, height As Long
    Set CandidateCells = found
    If sheet.UsedRange.HasFormula = False Then Exit Function
    For Each area In FormulaCells(sheet).Areas
        height = CellsAtOnce \ area.Columns.Count
        For top = 1 To area.Rows.Count Step height
            If top + height > area.Rows.Count Then height = area.Rows.Count - top + 1
            AddCandidates found, area.Cells(top, 1).Resize(height, area.Columns.Count)
        Next top
    Next area
End Function

' SpecialCells fails on a protected sheet.
Private Function FormulaCells(ByVal sheet As Worksheet) As Range
    Set FormulaCells = sheet.UsedRange
    On Error Resume Next
    Set FormulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
End Function

Private Sub AddCandidates(ByVal found As Collection, ByVal block As Range)
    Dim formulas As Variant, r As Long, c As Long
    formulas = block.Formula
    If Not IsArray(formulas) Then
        If MayHoldOurs(formulas) Then AddOnce found, block
        Exit Sub
    End If
    For r = 1 To UBound(formulas, 1)
        For c = 1 To UBound(formulas, 2)
            If MayHoldOurs(formulas(r, c)) Then AddOnce found, block.Cells(r, c)
        Next c
    Next r
End Sub

Private Sub AddOnce(ByVal found As Collection, ByVal cell As Range)
    If Not cell.HasFormula Then Exit Sub
    If cell.HasArray Then Set cell = cell.CurrentArray
    On Error Resume Next
    found.Add cell, cell.Address
End Sub

' Late-bound, since Excel before 2021 has no Formula2.
Private Sub MendCell(ByVal cell As Object, options As Variant)
    Dim member As String, mended As String, place As String
    On Error GoTo failed
    place = cell.Worksheet.Name & "!" & cell.Address(False, False)
    If cell.HasArray Then
        ' FormulaArray is documented to take R1C1, in which A1 text such as C5 means something else.
        If Not NeedsEntering(cell.Cells(1, 1).FormulaR1C1, place, mended) Then Exit Sub
        member = "FormulaArray"
    Else
        member = FormulaMember(cell)
        If Not NeedsEntering(CallByName(cell, member, VbGet), place, mended) Then Exit Sub
    End If
    Unprotect cell.Worksheet, options
    CallByName cell, member, VbLet, mended
    Exit Sub
failed:
    NoteLocked cell.Worksheet
End Sub

Private Function FormulaMember(ByVal cell As Object) As String
    FormulaMember = "Formula"
    On Error GoTo older
    If Len(cell.Formula2) > 0 Then FormulaMember = "Formula2"
older:
End Function

Private Sub MendRule(ByVal sheet As Worksheet, ByVal rule As Object, options As Variant)
    Dim first As String, second As String, mended As String, needed As Boolean
    On Error GoTo failed
    first = rule.Formula1
    If rule.Type = xlCellValue Then
        If rule.Operator = xlBetween Or rule.Operator = xlNotBetween Then second = rule.Formula2
    End If
    If NeedsEntering(first, sheet.Name, mended) Then first = mended: needed = True
    If NeedsEntering(second, sheet.Name, mended) Then second = mended: needed = True
    If Not needed Then Exit Sub
    Unprotect sheet, options
    If rule.Type = xlExpression Then
        rule.Modify xlExpression, , first
    ElseIf second = "" Then
        rule.Modify xlCellValue, rule.Operator, first
    Else
        rule.Modify xlCellValue, rule.Operator, first, second
    End If
    Exit Sub
failed:
    NoteLocked sheet
End Sub

Private Sub NoteChange(ByVal place As String, ByVal change As String)
    If change = "" Then Exit Sub
    noticeCount = noticeCount + 1
    If noticeCount <= PlacesNamed Then notice = notice & vbLf & place & ": " & change & "."
End Sub

Private Sub NoteLocked(ByVal sheet As Worksheet)
    If Not IsLocked(sheet) Then lockedSheets = lockedSheets & "[" & sheet.Name & "]"
End Sub

Private Function IsLocked(ByVal sheet As Worksheet) As Boolean
    IsLocked = InStr(lockedSheets, "[" & sheet.Name & "]") > 0
End Function

' Only to a person at the screen, and once for each file.
Private Sub TellOnce(ByVal book As Workbook)
    Dim message As String, key As String
    If noticeCount > 0 Then
        message = "This workbook was made with the article's macros, which Excel uses for as " & _
            "long as they are in it. With the add-in, " & noticeCount & " formula(s) and the " & _
            "cells that use them give other values:" & notice & vbLf
    End If
    If lockedSheets <> "" Then message = message & "Formulas in " & lockedSheets & " could not be mended." & vbLf
    If message = "" Or Not (Application.UserControl And Application.Interactive) Then Exit Sub
    key = Right$(Replace(book.FullName, "\", "/"), 200)
    If GetSetting("wiu-addin", "told", key) <> "" Then Exit Sub
    SaveSetting "wiu-addin", "told", key, "yes"
    Tell message & """wiu-addin relink"" writes a mended copy and lists every cell."
End Sub
