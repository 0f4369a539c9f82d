Option Explicit
Option Private Module

Private Declare PtrSafe Function MessageBoxW Lib "user32" (ByVal window As LongPtr, _
    ByVal text As LongPtr, ByVal title As LongPtr, ByVal style As Long) As Long

' As MsgBox, which would show ? for each letter of a heading that the system's code page lacks.
Public Function Tell(ByVal text As String, Optional ByVal style As Long = vbInformation) As Long
    Tell = MessageBoxW(Application.Hwnd, StrPtr(text), StrPtr("wiu-addin"), style)
End Function
