Option Explicit
Option Private Module
' Asks WIU_WHY about a call in a cell's formula, without writing to any cell.

Private Const LongestExpression As Long = 255

' For a cell of a spilled result, the cell that it spills from. Excel before 2021 has none.
Public Function FormulaCell(ByVal cell As Object) As Range
    Set FormulaCell = cell
    On Error GoTo older
    If cell.HasSpill Then Set FormulaCell = cell.SpillParent
older:
End Function

' `texts` holds the function's name and its arguments, which Evaluate gets singly, as it takes few
' characters.
Public Function Why(ByVal texts As Variant, ByVal cell As Range) As Variant
    Dim given() As Variant, index As Long, text As String
    ReDim given(0 To UBound(texts))
    given(0) = texts(0)
    For index = 1 To UBound(texts)
        text = WithRowsOwnCells(texts(index), cell)
        If Len(text) > LongestExpression Then
            Why = "An argument is too long for Excel to work out alone, so put it in cells of its own."
            Exit Function
        ElseIf text = "" Then
            given(index) = Omitted()
        ElseIf Not Stored(given, index, cell.Worksheet.Evaluate(text)) Then
            Why = given(index)
            Exit Function
        End If
    Next index
    Why = CallPython("WIU_WHY", given)
End Function

' False for an error that is in no cell, such as that of an unknown name.
Private Function Stored(given() As Variant, ByVal index As Long, value As Variant) As Boolean
    Store given, index, value
    Stored = TypeName(value) <> "Error"
End Function

Private Function Omitted(Optional argument As Variant) As Variant
    Omitted = argument
End Function

' Evaluate stands in no row of a table, so [@Weight] must become an address.
Private Function WithRowsOwnCells(ByVal text As String, ByVal cell As Range) As String
    Dim column As Object, spelling As Variant, place As String
    If InStr(text, "[@") > 0 And Not cell.ListObject Is Nothing Then
        For Each column In cell.ListObject.ListColumns
            place = cell.Worksheet.Cells(cell.Row, column.Range.Column).Address
            For Each spelling In Array("[@[" & column.Name & "]]", "[@" & column.Name & "]")
                text = Replace(Replace(text, cell.ListObject.Name & spelling, place), spelling, place)
            Next spelling
        Next column
    End If
    WithRowsOwnCells = text
End Function
