Option Explicit
Option Private Module
' Finds our functions in the text of a formula, as wiu_addin.formulas does.

Private knownNames As String

' The formula with each of our calls under its plain name. `calls` gets those names as they were
' spelled, each between spaces, and `isForeignCall` whether one was tied to another file.
' `ownNames` are those that the workbook defines for itself, also between spaces.
Public Function Rewritten(ByVal formula As String, ByVal ownNames As String, calls As String, _
        isForeignCall As Boolean) As String
    Dim start As Long, finish As Long, done As Long, cut As Long, last As Long, before As Long
    Dim word As String, source As String, result As String
    calls = " "
    isForeignCall = False
    start = 1
    Do While start <= Len(formula)
        finish = TokenEnd(formula, start)
        word = OurName(Mid$(formula, start, finish - start + 1))
        If word <> "" And Left$(LTrim$(Mid$(formula, finish + 1)), 1) = "(" Then
            cut = start
            If before > 0 Then
                If Mid$(formula, last, 1) = "!" And IsSource(Mid$(formula, before, 1)) Then cut = before
            End If
            source = Mid$(formula, cut, start - cut)
            If IsOurCall(word, source, ownNames) Then
                isForeignCall = isForeignCall Or IsForeign(source)
                calls = calls & word & " "
                result = result & Mid$(formula, done + 1, cut - done - 1) & UCase$(word)
                done = finish
            End If
        End If
        before = last
        last = start
        start = finish + 1
    Loop
    Rewritten = result & Mid$(formula, done + 1)
End Function

' How the formula's value differs between the article's macros and the add-in, if it does.
Public Function ChangeIn(ByVal formula As String, ByVal calls As String) As String
    formula = Replace(formula, "@", "") ' which Excel puts before a macro's call
    If InStr(UCase$(formula), "SQRT(T3_SIGMA(") > 0 And InStr(formula, ")^2") = 0 Then
        ChangeIn = RootTwiceNotice()
    ElseIf InStr(UCase$(calls), " T3_SIGMA ") > 0 Then
        ChangeIn = RootNotice()
    ElseIf InStr(UCase$(calls), " T3_DIFF_PROB ") > 0 Then
        ChangeIn = SimulationNotice()
    End If
End Function

Private Function IsOurCall(ByVal word As String, ByVal source As String, ByVal ownNames As String) As Boolean
    If InStr(ownNames, " " & UCase$(word) & " ") > 0 Then
        IsOurCall = InStr(LCase$(source), LCase$(ThisWorkbook.Name)) > 0
    Else
        IsOurCall = Not IsForeign(source) Or StartsWithAny(word, OnlyOurs())
    End If
End Function

Private Function IsForeign(ByVal source As String) As Boolean
    If source = "" Or Left$(source, 1) = "[" Then Exit Function
    source = Replace(LCase$(source), "/", "\")
    IsForeign = InStr(Mid$(source, InStrRev(source, "\") + 1), "wiu") = 0
End Function

Private Function StartsWithAny(ByVal word As String, ByVal stems As String) As Boolean
    Dim stem As Variant
    For Each stem In Split(stems, " ")
        If UCase$(Left$(word, Len(stem))) = stem Then StartsWithAny = True
    Next stem
End Function

Private Function OurName(ByVal word As String) As String
    Dim prefix As Variant, size As Long
    If InStr(word, "_") = 0 Or Not IsWordPart(Left$(word, 1)) Then Exit Function
    If knownNames = "" Then knownNames = " " & FunctionNames() & " "
    Do
        size = Len(word)
        For Each prefix In Array("_XLUDF.", UnoPrefix())
            If UCase$(Left$(word, Len(prefix))) = prefix Then word = Mid$(word, Len(prefix) + 1)
        Next prefix
    Loop While Len(word) < size
    If InStr(1, knownNames, " " & UCase$(word) & " ", vbBinaryCompare) > 0 Then OurName = word
End Function

' Where the string, quoted name, bracket, word or other character that begins at `start` ends.
Private Function TokenEnd(ByVal formula As String, ByVal start As Long) As Long
    Dim first As String, place As Long, depth As Long
    first = Mid$(formula, start, 1)
    place = start
    If first = """" Or first = "'" Then
        Do
            place = InStr(place + 1, formula, first)
            If place = 0 Then place = Len(formula)
            If Mid$(formula, place + 1, 1) <> first Then Exit Do
            place = place + 1
        Loop
    ElseIf first = "[" Then
        depth = 1
        Do While depth > 0 And place < Len(formula)
            place = place + 1
            Select Case Mid$(formula, place, 1)
                Case "'": place = place + 1
                Case "[": depth = depth + 1
                Case "]": depth = depth - 1
            End Select
        Loop
    ElseIf IsWordPart(first) Then
        Do While IsWordPart(Mid$(formula, place + 1, 1))
            place = place + 1
        Loop
    End If
    TokenEnd = place
End Function

Private Function IsWordPart(ByVal letter As String) As Boolean
    If letter = "" Then Exit Function
    Select Case AscW(letter)
        Case 46, 48 To 57, 65 To 90, 92, 95, 97 To 122: IsWordPart = True
        Case 0 To 127: IsWordPart = False
        Case Else: IsWordPart = True
    End Select
End Function

Private Function IsSource(ByVal letter As String) As Boolean
    IsSource = letter = "'" Or letter = "[" Or IsWordPart(letter)
End Function
