; Installs for one user, with no administrator. `package` gives VERSION, TREE, REMOVALS and OUTPUT.
Target amd64-unicode
!include FileFunc.nsh
!include MUI2.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Chirpscope"
!define PROGRAM "$INSTDIR\bin\chirpscope.exe"
!define CLASSES "Software\Classes"

Name "Chirpscope ${VERSION}"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
InstallDir "$LOCALAPPDATA\Programs\Chirpscope"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!define MUI_ICON chirpscope.ico
!define MUI_UNICON chirpscope.ico
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_FINISHPAGE_RUN_TEXT "Open the demo"
!define MUI_FINISHPAGE_RUN_PARAMETERS --demo
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Your projects, tables, presets and unsaved work stay where they are."
!define MUI_PAGE_HEADER_TEXT "Licences and source"
!define MUI_PAGE_HEADER_SUBTEXT "Chirpscope and its libraries are free software."
!define MUI_LICENSEPAGE_TEXT_TOP "This text is installed as licences\README.txt."
!define MUI_LICENSEPAGE_TEXT_BOTTOM "You need not accept anything to use the program."
!define MUI_LICENSEPAGE_BUTTON "$(^NextBtn)"
!insertmacro MUI_PAGE_LICENSE "${TREE}/licences/README.txt"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that is running can be neither replaced nor removed, and cannot be opened for writing.
; A silent run that finds one changes nothing, and exits with 2.
!macro RequireClosed FILE
    ${DoWhile} ${FileExists} "$INSTDIR\bin\${FILE}"
        ClearErrors
        FileOpen $0 "$INSTDIR\bin\${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
            "${FILE} is running, or its folder cannot be written. Save your work and close it, and then choose Retry." \
            /SD IDCANCEL IDRETRY`
            Abort "Nothing was changed, because ${FILE} is in use."
        ${EndIf}
    ${Loop}
!macroend

Section
    !insertmacro RequireClosed chirpscope.exe
    !insertmacro RequireClosed chirpscope-cli.exe
    SetOutPath "$INSTDIR"
    File /r "${TREE}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    SetOutPath "$DOCUMENTS" ; where the shortcut starts
    CreateShortcut "$SMPROGRAMS\Chirpscope.lnk" "${PROGRAM}"

    WriteRegStr HKCU "${CLASSES}\.chirpscope" "" Chirpscope.Project
    WriteRegStr HKCU "${CLASSES}\Chirpscope.Project" "" "Chirpscope project"
    WriteRegStr HKCU "${CLASSES}\Chirpscope.Project\DefaultIcon" "" "${PROGRAM},0"
    WriteRegStr HKCU "${CLASSES}\Chirpscope.Project\shell\open\command" "" '"${PROGRAM}" "%1"'
    ${RefreshShellIcons}

    WriteRegStr HKCU "${ENTRY}" DisplayName Chirpscope
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "${PROGRAM}"
    WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

; Files go by name, and folders only if they are then empty, so nothing of the user's can go.
Section Uninstall
    !insertmacro RequireClosed chirpscope.exe
    !insertmacro RequireClosed chirpscope-cli.exe
    !include "${REMOVALS}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Chirpscope.lnk"

    RMDir "$APPDATA\chirpscope\chirpscope\recovery"
    RMDir "$APPDATA\chirpscope\chirpscope"
    RMDir "$APPDATA\chirpscope"

    ReadRegStr $0 HKCU "${CLASSES}\.chirpscope" ""
    ${If} $0 == Chirpscope.Project
        DeleteRegKey HKCU "${CLASSES}\.chirpscope"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\Chirpscope.Project"
    DeleteRegKey HKCU "Software\chirpscope"
    DeleteRegKey HKCU "${ENTRY}"
    ${un.RefreshShellIcons}
SectionEnd
