name: Windows

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: windows-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
          cache: pip
          cache-dependency-path: packaging/**/requirements*.txt
      - run: python packaging/run.py test

  build:
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
          cache: pip
          cache-dependency-path: packaging/**/requirements*.txt
      - run: choco install nsis --yes --no-progress
      - run: python packaging/windows/build.py
      - name: Install, solve, export and uninstall
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $folder = "$env:RUNNER_TEMP\Plant $([char]0xE9)t$([char]0xE9)\CLSPO"
          $setup = Start-Process (Get-Item dist\*-setup.exe).FullName "/S /D=$folder" -Wait -PassThru
          if ($setup.ExitCode) { throw "The installer ended with $($setup.ExitCode)" }
          $plan = "resources\clspo_resources\examples\four-by-four.clspo"
          foreach ($method in "auto", "exact") {
            $result = & "$folder\clspo.exe" solve $plan --method $method --json -o "$folder\plan.xlsx" | ConvertFrom-Json
            if ($result.status -ne "optimal") { throw "$method ended as $($result.status)" }
          }
          $window = Start-Process "$folder\CLSPO Planner.exe" -PassThru
          Start-Sleep 20
          $window.Refresh()
          if ($window.MainWindowTitle -ne "CLSPO") { throw "The window did not open" }
          $null = $window.CloseMainWindow()
          Wait-Process -InputObject $window -Timeout 30
          Start-Process "$folder\Uninstall CLSPO.exe" /S -Wait
          $left = (Get-ChildItem $folder).Name -join ", "
          if ($left -ne "plan.xlsx") { throw "After uninstalling, the folder holds: $left" }
      - uses: actions/upload-artifact@v4
        with:
          name: CLSPO-windows
          path: dist/CLSPO-*
          compression-level: 0
          if-no-files-found: error
