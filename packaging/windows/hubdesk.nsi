; Installs HubDesk for the current user. windows_packages.py defines VERSION, FILE_LISTS, ICON and INSTALLER.
Unicode true
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!include LogicLib.nsh
!include MUI2.nsh
!include "${FILE_LISTS}"

!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\HubDesk"
!define FILE_TYPE "HubDesk.Project"

Name "HubDesk"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\HubDesk"
InstallDirRegKey HKCU "${APP_KEY}" "InstallLocation"
BrandingText "HubDesk ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "HubDesk"
VIAddVersionKey "FileDescription" "HubDesk installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "See THIRD-PARTY-NOTICES.txt"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\hubdesk-gui.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; A running program cannot be opened for writing, and half of it could not be replaced or removed.
!macro RequireClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $1 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $1
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Close HubDesk, then retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro RefreshFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section "HubDesk"
  ; The old version's own uninstaller knows its files, so none is left to be loaded by the new one.
  ReadRegStr $0 HKCU "${APP_KEY}" "InstallLocation"
  ${If} $0 != ""
  ${AndIf} ${FileExists} "$0\uninstall.exe"
    !insertmacro RequireClosed "$0\hubdesk-gui.exe"
    !insertmacro RequireClosed "$0\hubdesk.exe"
    ExecWait '"$0\uninstall.exe" /S _?=$0'
    Delete "$0\uninstall.exe"
    RMDir "$0"
  ${EndIf}

  !insertmacro InstallFiles
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\HubDesk.lnk" "$INSTDIR\hubdesk-gui.exe"

  WriteRegStr HKCU "Software\Classes\.hubdesk" "" "${FILE_TYPE}"
  WriteRegStr HKCU "Software\Classes\${FILE_TYPE}" "" "HubDesk project"
  WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\hubdesk-gui.exe,0"
  WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\hubdesk-gui.exe" "%1"'
  !insertmacro RefreshFileTypes

  WriteRegStr HKCU "${APP_KEY}" "DisplayName" "HubDesk"
  WriteRegStr HKCU "${APP_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${APP_KEY}" "DisplayIcon" "$INSTDIR\hubdesk-gui.exe"
  WriteRegStr HKCU "${APP_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${APP_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${APP_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${APP_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${APP_KEY}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro RequireClosed "$INSTDIR\hubdesk-gui.exe"
  !insertmacro RequireClosed "$INSTDIR\hubdesk.exe"
  Delete "$INSTDIR\uninstall.exe"
  !insertmacro RemoveFiles
  Delete "$SMPROGRAMS\HubDesk.lnk"

  ReadRegStr $0 HKCU "Software\Classes\.hubdesk" ""
  ${If} $0 == "${FILE_TYPE}"
    DeleteRegValue HKCU "Software\Classes\.hubdesk" ""
    DeleteRegKey /ifempty HKCU "Software\Classes\.hubdesk"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${FILE_TYPE}"
  DeleteRegKey HKCU "${APP_KEY}"
  !insertmacro RefreshFileTypes
SectionEnd
