Option Explicit

Private Sub Workbook_Open()
    DescribeWhenPossible
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    StopWaiting
End Sub
