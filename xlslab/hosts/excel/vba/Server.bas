' The one Python that serves every workbook. xlwings' DLL starts it, and ends it with Excel.
' Nothing here is read from a workbook, a setting or the current folder.
Option Explicit
Option Private Module

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal path As LongPtr) As LongPtr
#If Win64 Then
    Private Const LIBRARY_NAME As String = "xlwings64-$xlwings.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-$xlwings.dll" ( _
        ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const LIBRARY_NAME As String = "xlwings32-$xlwings.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-$xlwings.dll" ( _
        ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If

Private Const START_IF_NEEDED As Long = 1
Private Const REST_SECONDS As Long = 30

Private python As Object
Private failure As String
Private lastCall As Date
Private hasWarned As Boolean

' False if there is no answer; reply then says why.
Public Function Ask(ByVal functionName As String, ByVal request As Variant, _
        ByRef reply As Variant) As Boolean
    ' After a failure, only a pause in the calls allows another try, or every cell would wait.
    If failure = "" Or Abs(DateDiff("s", lastCall, Now)) >= REST_SECONDS Then
        Ask = Tried(functionName, request, reply)
    End If
    If Not Ask Then
        reply = "xlslab's Python does not answer (" & failure & "); run xlslab doctor"
        WarnOnce reply
    End If
    lastCall = Now
End Function

Private Function Tried(ByVal functionName As String, ByRef request As Variant, _
        ByRef reply As Variant) As Boolean
    Dim wasRunning As Boolean
    wasRunning = Not python Is Nothing
    On Error GoTo Failed
    If Not wasRunning Then Set python = Started()
    reply = python.Calculate(functionName, request)
    failure = ""
    Tried = True
    Exit Function
Failed:
    failure = Split(Err.Description & " " & vbLf, vbLf)(0)
    failure = IIf(Trim$(failure) = "", "error " & Err.Number, Trim$(failure))
    Set python = Nothing
    If wasRunning Then Tried = Tried(functionName, request, reply)  ' it may have been closed
End Function

Private Function Started() As Object
    Dim result As Variant, folder As String
    ' By its full path first: the Declare alone would search the current folder for the DLL.
    folder = ParentOf(Interpreter())
    If Not IsLoaded(folder) Then
        If Not IsLoaded(ParentOf(folder)) Then Err.Raise 1000, , LIBRARY_NAME & " is not beside it"
    End If
    ' With no cmd.exe in between, the DLL sees at once if Python exits.
    If XLPyDLLActivateAuto(result, """" & Spellable(Interpreter()) & """ " & SERVER_ARGUMENTS, _
            START_IF_NEEDED) <> 0 Then
        Err.Raise 1000, , CStr(result)
    End If
    Set Started = result
End Function

Private Function IsLoaded(ByVal folder As String) As Boolean
    Dim path As String
    path = folder & "\" & LIBRARY_NAME
    If folder <> "" Then IsLoaded = LoadLibraryW(StrPtr(path)) <> 0
End Function

Private Function ParentOf(ByVal path As String) As String
    If InStr(path, "\") > 0 Then ParentOf = Left$(path, InStrRev(path, "\") - 1)
End Function

' The DLL takes its command in the system's code page, and expands $(...) in it. A short name
' avoids both, on a drive that keeps them.
Private Function Spellable(ByVal path As String) As String
    Spellable = path
    On Error Resume Next
    If path Like "*[! -~]*" Or InStr(path, "$(") > 0 Then
        Spellable = CreateObject("Scripting.FileSystemObject").GetFile(path).ShortPath
    End If
End Function

' An error value carries no text. A hidden Excel would wait for ever on a message box.
Private Sub WarnOnce(ByVal message As String)
    If hasWarned Or Not Application.Visible Or Not Application.DisplayAlerts Then Exit Sub
    hasWarned = True
    MsgBox message & ".", vbExclamation, "xlslab"
End Sub
