' Keeps Python out of workbooks that hold none of our functions: loading it takes time, and crashes
' some offices. Only a job hears of every workbook, whatever the macro security, and a job must be a
' service. So when the office starts, this module offers itself as that service. Where it never
' runs, the job reaches Python directly.
Option Explicit

Const JOB_SERVICE = "{JOB}"
Const MENDER_SERVICE = "{MENDER}"
' A call of ours, outside strings and quoted names.
Const OUR_CALL = "(?ims)^(?=[^_]*_)(?>""[^""]*""|'[^']*'|.)*?(?<!\w)(?:{OUR_NAMES})\s*\("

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
    MayHoldOurCalls = True
    On Error GoTo InDoubt
    search = NewSearch()
    If InNames(search, document.NamedRanges) Then Exit Function
    For Each sheet In document.Sheets
        If InCells(search, sheet) Then Exit Function
        If InNames(search, sheet.NamedRanges) Then Exit Function
        If InConditionalFormats(search, sheet) Then Exit Function
        If InValidations(search, sheet) Then Exit Function
    Next
    MayHoldOurCalls = False
InDoubt:
End Function

Function NewSearch()
    Dim options As New com.sun.star.util.SearchOptions, search
    options.algorithmType = com.sun.star.util.SearchAlgorithms.REGEXP
    options.searchString = OUR_CALL
    search = CreateUnoService("com.sun.star.util.TextSearch")
    search.setOptions(options)
    NewSearch = search
End Function

Function InFormula(search, formula) As Boolean
    If InStr(1, formula, "_", 0) = 0 Then Exit Function
    InFormula = search.searchForward(formula, 0, Len(formula)).subRegExpressions > 0
End Function

' Spelling out a formula is slow, so those that repeat the tallest block's middle row are skipped.
Function InCells(search, sheet) As Boolean
    Dim cells, block, tallest, row, sample As New com.sun.star.table.CellAddress
    cells = sheet.queryContentCells(com.sun.star.sheet.CellFlags.FORMULA)
    If cells.Count = 0 Then Exit Function
    tallest = -1
    For Each block In cells.RangeAddresses
        If block.EndRow - block.StartRow > tallest Then
            tallest = block.EndRow - block.StartRow
            sample.Sheet = block.Sheet
            sample.Row = block.StartRow + tallest \ 2
        End If
    Next
    row = sheet.Rows.getByIndex(sample.Row).RangeAddress
    InCells = InRanges(search, cells.queryIntersection(row))
    If Not InCells Then InCells = InRanges(search, cells.queryColumnDifferences(sample))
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
            If InFormula(search, Join(formulas, Chr(10))) Then Exit Function
        Next
    Next
    InEachRow = False
End Function

Function InNames(search, names) As Boolean
    Dim entry
    InNames = True
    For Each entry In names
        If InFormula(search, entry.Content) Then Exit Function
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
                If InFormula(search, rule.getPropertyValue("Formula1")) Then Exit Function
                If InFormula(search, rule.getPropertyValue("Formula2")) Then Exit Function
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
        If InFormula(search, rule.getFormula1() & " " & rule.getFormula2()) Then Exit Function
    Next
    InValidations = False
End Function
