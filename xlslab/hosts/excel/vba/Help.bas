' Gives Insert Function its help. MacroOptions fails until a workbook is active, so this waits.
Option Explicit
Option Private Module

Private nextTry As Date

Public Sub DescribeWhenPossible()
    On Error GoTo Done  ' the functions work without their help
    nextTry = 0
    If ActiveWorkbook Is Nothing Then
        nextTry = DateAdd("s", 2, Now)
        Application.OnTime nextTry, Prefix() & "DescribeWhenPossible"
    Else
        DescribeFunctions Prefix()
    End If
Done:
    ThisWorkbook.Saved = True
End Sub

' Or Excel would open the add-in again for the next try.
Public Sub StopWaiting()
    On Error Resume Next
    If nextTry <> 0 Then Application.OnTime nextTry, Prefix() & "DescribeWhenPossible", , False
End Sub

Private Function Prefix() As String
    Prefix = "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!"
End Function
