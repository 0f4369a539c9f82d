Option Explicit
Option Private Module
' Reads the selected cells for wiu_addin.excel.clicks. It changes nothing.

' The used part of each area, or for one cell the table around it.
Public Function UsedBlocks(ByVal selected As Range) As Collection
    Dim blocks As New Collection, area As Range, used As Range
    If selected.Address = selected.Cells(1, 1).MergeArea.Address Then Set selected = TableAround(selected)
    For Each area In selected.Areas
        Set used = Application.Intersect(area, selected.Worksheet.UsedRange)
        If Not used Is Nothing Then blocks.Add used
    Next area
    Set UsedBlocks = blocks
End Function

Public Function CellCount(ByVal blocks As Collection) As Double
    Dim block As Range
    For Each block In blocks
        CellCount = CellCount + block.CountLarge
    Next block
End Function

Public Function Described(ByVal blocks As Collection) As Variant
    Dim areas As Variant, index As Long, block As Range
    areas = Array()
    If blocks.Count > 0 Then ReDim areas(0 To blocks.Count - 1)
    For Each block In blocks
        areas(index) = Array(block.Row, block.Column, block.Value2, FormulasOf(block), _
            NumberFormats(block), HiddenLines(block, True), HiddenLines(block, False))
        index = index + 1
    Next block
    Described = areas
End Function

' CurrentRegion fails on a protected sheet, so there the block grows for as long as it touches a value.
Private Function TableAround(ByVal block As Range) As Range
    Dim before As String
    If Not block.Worksheet.ProtectContents Then
        Set TableAround = block.CurrentRegion
        Exit Function
    End If
    Do
        before = block.Address
        Set block = Grown(Grown(Grown(Grown(block, 1, 0), -1, 0), 0, 1), 0, -1)
    Loop Until block.Address = before
    Set TableAround = block
End Function

' With one more row or column on that side, if a value lies there or at its corners.
Private Function Grown(ByVal block As Range, ByVal down As Long, ByVal across As Long) As Range
    Dim top As Long, first As Long, bottom As Long, last As Long, ring As Range, side As Range
    Set Grown = block
    With block.Worksheet
        top = Application.Max(block.Row - 1, 1)
        first = Application.Max(block.Column - 1, 1)
        bottom = Application.Min(block.Row + block.Rows.Count, .Rows.Count)
        last = Application.Min(block.Column + block.Columns.Count, .Columns.Count)
        Set ring = .Range(.Cells(top, first), .Cells(bottom, last))
        If down <> 0 Then
            Set side = ring.Rows(IIf(down < 0, 1, ring.Rows.Count))
            Set ring = .Cells(side.Row, block.Column)
        Else
            Set side = ring.Columns(IIf(across < 0, 1, ring.Columns.Count))
            Set ring = .Cells(block.Row, side.Column)
        End If
        If Application.CountA(side) > 0 Then Set Grown = .Range(block, ring)
    End With
End Function

' Empty where a protected sheet hides them.
Private Function FormulasOf(ByVal block As Range) As Variant
    On Error Resume Next
    FormulasOf = block.Formula
End Function

' Of the numbers alone. Value would tell a date too, but not a time of day.
Private Function NumberFormats(ByVal block As Range) As Variant
    Dim formats() As Variant, values As Variant, r As Long, c As Long
    ReDim formats(1 To block.Rows.Count, 1 To block.Columns.Count)
    values = block.Value2
    If Not IsArray(values) Then
        formats(1, 1) = block.NumberFormat
    Else
        For r = 1 To UBound(values, 1)
            For c = 1 To UBound(values, 2)
                If VarType(values(r, c)) = vbDouble Then formats(r, c) = block.Cells(r, c).NumberFormat
            Next c
        Next r
    End If
    NumberFormats = formats
End Function

' For each of the block's rows, or else its columns, whether it is hidden.
Private Function HiddenLines(ByVal block As Range, ByVal ofRows As Boolean) As Variant
    Dim flags() As Variant, index As Long
    ReDim flags(1 To IIf(ofRows, block.Rows.Count, block.Columns.Count))
    For index = 1 To UBound(flags)
        If ofRows Then
            flags(index) = block.Cells(index, 1).EntireRow.Hidden
        Else
            flags(index) = block.Cells(1, index).EntireColumn.Hidden
        End If
    Next index
    HiddenLines = flags
End Function
