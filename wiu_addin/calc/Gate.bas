' Keeps Python out of workbooks that hold none of our functions: loading it takes time, and crashes
' some offices. Only a job hears of every workbook, whatever the macro security, and a job must be a
' service. So when the office starts, this module offers itself as that service. Where it never
' runs, the job reaches Python directly.
Option Explicit

Const JOB_SERVICE = "{JOB}"
Const MENDER_SERVICE = "{MENDER}"
' Few other functions have an underscore in their name, and that is quick to search for.
Const LIKELY_CALL = "_[a-zA-Z0-9]++(?:\s|&#\w+;)*+\("
' A call of ours, outside strings and quoted names.
Const OUR_CALL = "(?ims)^(?=.*?" & LIKELY_CALL & ")" & _
    "(?>""[^""]*""|'[^']*'|.)*?(?<!\w)(?:{OUR_NAMES})\s*\("
' Reading the file costs by the byte, and asking Calc by the column, the name and the format.
Const MOST_BYTES_TO_READ = 1000000
' So many columns are worth a look at whether they are all empty.
Const WIDE = 128
Const ANY_RESULT = 7

Sub TakeOverJob
    On Error Resume Next
    GetProcessServiceManager().insert(NewService())
End Sub

' Basic can implement one interface only, so an adapter sends the calls of three to our XGate.
Function NewService()
    Dim gate, adapters
    gate = CreateUnoService("com.sun.star.script.Invocation").createInstanceWithArguments( _
        Array(CreateUnoListener("Gate_", "org.wiuaddin.XGate")))
    adapters = CreateUnoService("com.sun.star.script.InvocationAdapterFactory")
    NewService = adapters.com_sun_star_script_XInvocationAdapterFactory2_createAdapter(gate, _
        Array(UnoType("lang.XServiceInfo"), UnoType("lang.XSingleComponentFactory"), _
        UnoType("task.XJob")))
End Function

Function UnoType(shortName)
    UnoType = CreateUnoValue("type", "com.sun.star." & shortName)
End Function

Function Gate_getImplementationName()
    Gate_getImplementationName = JOB_SERVICE & "Gate"
End Function

Function Gate_getSupportedServiceNames()
    Gate_getSupportedServiceNames = Array(JOB_SERVICE)
End Function

Function Gate_createInstanceWithContext(context)
    Gate_createInstanceWithContext = NewService()
End Function

Sub Gate_execute(jobArguments)
    On Error Resume Next
    If MayHoldOurCalls(ValueOf(ValueOf(jobArguments, "Environment"), "Model")) Then
        CreateUnoService(MENDER_SERVICE).execute(jobArguments)
    End If
End Sub

Function ValueOf(namedValues, wanted)
    Dim entry
    For Each entry In namedValues
        If entry.Name = wanted Then ValueOf = entry.Value
    Next
End Function

Function MayHoldOurCalls(document) As Boolean
    Dim search, sheet
    If IsRuledOutByItsFile(document.URL) Then Exit Function
    MayHoldOurCalls = True
    On Error GoTo InDoubt
    search = NewSearch(OUR_CALL)
    For Each sheet In document.Sheets
        If InCells(search, sheet) Then Exit Function
    Next
    If InNames(search, document.NamedRanges) Then Exit Function
    For Each sheet In document.Sheets
        If InNames(search, sheet.NamedRanges) Then Exit Function
        If InConditionalFormats(search, sheet) Then Exit Function
        If InValidations(search, sheet) Then Exit Function
    Next
    MayHoldOurCalls = False
InDoubt:
End Function

Function IsRuledOutByItsFile(url) As Boolean
    Dim archive, search, part
    On Error GoTo NoPlainArchive
    If Left(url, 5) <> "file:" Then Exit Function
    If FileLen(url) > MOST_BYTES_TO_READ Then Exit Function
    archive = CreateUnoService("com.sun.star.packages.zip.ZipFileAccess")
    archive.initialize(Array(url))
    search = NewSearch(LIKELY_CALL & "|encryption-data")
    If archive.hasByName("content.xml") Then
        If InPart(search, archive, "META-INF/manifest.xml") Then Exit Function
        IsRuledOutByItsFile = Not InPart(search, archive, "content.xml")
    Else
        If InPart(search, archive, "xl/workbook.xml") Then Exit Function
        For Each part In archive.ElementNames
            If Left(part, 14) = "xl/worksheets/" And Right(part, 4) = ".xml" Then
                If InPart(search, archive, part) Then Exit Function
            End If
        Next
        IsRuledOutByItsFile = True
    End If
NoPlainArchive:
End Function

Function InPart(search, archive, part) As Boolean
    Dim reader
    reader = CreateUnoService("com.sun.star.io.TextInputStream")
    reader.setEncoding("ISO-8859-1")
    reader.setInputStream(archive.getByName(part))
    InPart = InText(search, reader.readString(Array(), False))
    reader.closeInput()
End Function

Function NewSearch(pattern)
    Dim options As New com.sun.star.util.SearchOptions, search
    options.algorithmType = com.sun.star.util.SearchAlgorithms.REGEXP
    options.searchString = pattern
    search = CreateUnoService("com.sun.star.util.TextSearch")
    search.setOptions(options)
    NewSearch = search
End Function

Function InText(search, content) As Boolean
    If Len(content) = 0 Then Exit Function
    InText = search.searchForward(content, 0, Len(content)).subRegExpressions > 0
End Function

Function InCells(search, sheet) As Boolean
    Dim cursor, used
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    used = cursor.RangeAddress
    InCells = InColumns(search, sheet, 0, used.EndColumn, used.EndRow)
End Function

' One at a time, since Calc takes quadratic time to list a whole sheet's scattered formulas.
Function InColumns(search, sheet, first, last, lastRow) As Boolean
    Dim i, middle, columns
    If last - first >= WIDE Then
        columns = sheet.getCellRangeByPosition(first, 0, last, lastRow)
        If columns.computeFunction(com.sun.star.sheet.GeneralFunction.COUNT) = 0 Then Exit Function
        middle = (first + last) \ 2
        InColumns = InColumns(search, sheet, first, middle, lastRow) Or _
            InColumns(search, sheet, middle + 1, last, lastRow)
        Exit Function
    End If
    InColumns = True
    For i = first To last
        If InColumn(search, sheet.getCellRangeByPosition(i, 0, i, lastRow)) Then Exit Function
    Next
    InColumns = False
End Function

' Spelling out a formula is slow, so those that are filled down from a sample are skipped.
Function InColumn(search, column) As Boolean
    Dim cells, block, sample
    cells = column.queryFormulaCells(ANY_RESULT)
    If cells.Count = 0 Then Exit Function
    block = cells.getByIndex(cells.Count \ 2).RangeAddress
    sample = column.getCellByPosition(0, (block.StartRow + block.EndRow) \ 2)
    InColumn = InText(search, sample.Formula)
    If InColumn Then Exit Function
    InColumn = InRanges(search, cells.queryColumnDifferences(sample.CellAddress))
End Function

' Calc's own search is the quicker way, but it passes over rows that a filter hides.
Function InRanges(search, cells) As Boolean
    Dim wanted
    If cells.Count = 0 Then Exit Function
    If cells.queryVisibleCells().RangeAddressesAsString <> cells.RangeAddressesAsString Then
        InRanges = InEachRow(search, cells)
    Else
        wanted = cells.createSearchDescriptor()
        wanted.SearchRegularExpression = True
        wanted.SearchString = OUR_CALL
        InRanges = Not IsNull(cells.findFirst(wanted))
    End If
End Function

Function InEachRow(search, cells) As Boolean
    Dim block, formulas
    InEachRow = True
    For Each block In cells
        For Each formulas In block.getFormulaArray()
            If InText(search, Join(formulas, Chr(10))) Then Exit Function
        Next
    Next
    InEachRow = False
End Function

Function InNames(search, names) As Boolean
    Dim entry
    InNames = True
    For Each entry In names
        If InText(search, entry.Content) Then Exit Function
    Next
    InNames = False
End Function

Function InConditionalFormats(search, sheet) As Boolean
    Dim rules, rule, i
    InConditionalFormats = True
    For Each rules In sheet.ConditionalFormats.getConditionalFormats()
        For i = 0 To rules.getCount() - 1
            rule = rules.getByIndex(i)
            If IsCondition(rule) Then
                If InText(search, rule.getPropertyValue("Formula1")) Then Exit Function
                If InText(search, rule.getPropertyValue("Formula2")) Then Exit Function
            End If
        Next
    Next
    InConditionalFormats = False
End Function

Function IsCondition(rule) As Boolean
    If IsNull(rule) Or IsEmpty(rule) Then Exit Function
    IsCondition = rule.getType() = com.sun.star.sheet.ConditionEntryType.CONDITION
End Function

Function InValidations(search, sheet) As Boolean
    Dim cells, rule
    InValidations = True
    For Each cells In sheet.UniqueCellFormatRanges
        rule = cells.Validation
        If InText(search, rule.getFormula1() & " " & rule.getFormula2()) Then Exit Function
    Next
    InValidations = False
End Function
