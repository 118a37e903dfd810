@echo off
setlocal
title guji
cd /d "%~dp0" 2>nul
if not exist "%~dp0python\python.exe" goto zipped
if not defined GUJI_LANGUAGE set GUJI_LANGUAGE=zh-Hans
"%~dp0python\python.exe" -X utf8 -m guji review %*
if errorlevel 1 pause
exit /b

:zipped
chcp 65001 >nul
echo.
echo 请先解压整个压缩包，再到解压出的文件夹里双击本文件。
pause
