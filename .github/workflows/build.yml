name: Test and build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest supported Ubuntu, since a Linux build runs only on its own glibc or a later one.
        system: [windows-2022, ubuntu-22.04]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python packaging/dev.py test
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python packaging/dev.py build

      - name: Install and self-test on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes xvfb ./dist/*.deb
          xvfb-run hubdesk selftest
          tar --extract --file dist/*.tar.gz --directory "$RUNNER_TEMP"
          "$RUNNER_TEMP"/hubdesk-*/hubdesk selftest

      - name: Install, self-test and uninstall on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\HubDesk"
          foreach ($pass in "install", "upgrade") {
            $setup = Start-Process (Get-Item dist\*-setup.exe).FullName -ArgumentList "/S" -Wait -PassThru
            if ($setup.ExitCode) { throw "The $pass failed." }
          }
          & "$folder\hubdesk.exe" selftest
          if ($LASTEXITCODE) { throw "The installed self-test failed." }

          $window = Start-Process "$folder\hubdesk-gui.exe" -PassThru
          Start-Sleep -Seconds 20
          $window.Refresh()
          if ($window.MainWindowTitle -notlike "Supply region*") { throw "The window did not open." }
          $null = $window.CloseMainWindow()
          if (-not $window.WaitForExit(30000)) { throw "The window did not close." }

          Start-Process "$folder\uninstall.exe" -ArgumentList "/S" -Wait
          if (Test-Path "$folder\hubdesk.exe") { throw "The uninstaller left the program behind." }

          Expand-Archive (Get-Item dist\*.zip).FullName "$env:RUNNER_TEMP\portable"
          & (Get-Item "$env:RUNNER_TEMP\portable\*\hubdesk.exe").FullName selftest
          if ($LASTEXITCODE) { throw "The portable self-test failed." }

      - uses: actions/upload-artifact@v4
        with:
          name: hubdesk-${{ matrix.system }}
          path: dist/
