; The Windows installer. `cargo xtask dist` defines VERSION, FOLDER (what the archive holds) and INSTALLER.

; Debian's NSIS can make a 64-bit installer, which Wine runs with no 32-bit libraries.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Unicode true
!endif
SetCompressor /SOLID lzma

!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

Name "Locution"
BrandingText "Locution ${VERSION}"
OutFile "${INSTALLER}"
InstallDir "$PROGRAMFILES64\Locution"
RequestExecutionLevel admin
ManifestDPIAware true
; Half an installation would look whole.
AllowSkipFiles off

; The machine's folders, which every host scans. Only some scan the user's.
!define VST3 "$COMMONFILES64\VST3\Locution.vst3"
!define CLAP_FOLDER "$COMMONFILES64\CLAP"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Locution"

!define MUI_COMPONENTSPAGE_NODESC
!define MUI_COMPONENTSPAGE_TEXT_TOP "Close your DAW first. If you are unsure which plugin it takes, install both."
!define MUI_FINISHPAGE_TEXT "Start your DAW, let it scan for new plugins, and put Locution on an instrument track.$\r$\n$\r$\nThe manual and the command line are in $INSTDIR."
!insertmacro MUI_PAGE_LICENSE "${FOLDER}/LICENSE"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

Function .onInit
  ${IfNot} ${RunningX64}
    MessageBox MB_ICONSTOP "Locution needs 64-bit Windows." /SD IDOK
    Abort
  ${EndIf}
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "Locution needs Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section "VST3 plugin"
  SetOutPath "${VST3}"
  File /r "${FOLDER}/Locution.vst3/*"
SectionEnd

Section "CLAP plugin"
  SetOutPath "${CLAP_FOLDER}"
  File "${FOLDER}/Locution.clap"
SectionEnd

Section "Manual, licences and command line"
  SectionIn RO
  SetOutPath "$INSTDIR"
  File /r /x Locution.vst3 /x Locution.clap "${FOLDER}/*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  SetRegView 64
  WriteRegStr HKLM "${UNINSTALL_KEY}" DisplayName "Locution"
  WriteRegStr HKLM "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKLM "${UNINSTALL_KEY}" Publisher "Locution"
  WriteRegStr HKLM "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegDWORD HKLM "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKLM "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

; The user's own voices stay, and so does anything else that was put at the top of the folder.
Section Uninstall
  RMDir /r "${VST3}"
  Delete "${CLAP_FOLDER}\Locution.clap"
  ${If} ${FileExists} "${VST3}\*.*"
  ${OrIf} ${FileExists} "${CLAP_FOLDER}\Locution.clap"
    MessageBox MB_ICONSTOP "A plugin is in use. Close your DAW, and uninstall again." /SD IDOK
    Abort
  ${EndIf}
  RMDir /r "$INSTDIR\bin"
  RMDir /r "$INSTDIR\data"
  RMDir /r "$INSTDIR\docs"
  RMDir /r "$INSTDIR\examples"
  Delete "$INSTDIR\LICENSE"
  Delete "$INSTDIR\Locution.exe"
  Delete "$INSTDIR\README.md"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  SetRegView 64
  DeleteRegKey HKLM "${UNINSTALL_KEY}"
SectionEnd
