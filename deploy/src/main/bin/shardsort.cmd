@echo off
rem Starts shardsort on Windows. JAVA_HOME chooses the JVM, and SHARDSORT_OPTS adds to its flags.
setlocal
set "lib=%~dp0..\lib"
set "java=java.exe"
if not defined JAVA_HOME goto check_java
rem The value may have been set with quotes.
set "java=%JAVA_HOME:"=%\bin\java.exe"

:check_java
rem The first line is such as: openjdk version "17.0.15" 2025-04-15
set "major="
for /f "tokens=3" %%v in ('call "%java%" -version 2^>^&1 ^| findstr /r /c:" version .[0-9]"') do (
  for /f "delims=.-" %%m in ("%%~v") do set "major=%%m"
)
if not defined major goto no_java
if %major% LSS 17 goto no_java

set flags=-XX:+UseSerialGC "@%lib%\jvm.options" "-Dshardsort.nodeOptions=%lib%\node.options"
if %major% GEQ 22 set flags=%flags% --enable-native-access=ALL-UNNAMED
if %major% GEQ 23 set flags=%flags% --sun-misc-unsafe-memory-access=allow
if "%~1"=="coordinator" set flags=%flags% "@%lib%\node.options" "@%lib%\standing.options"
if "%~1"=="worker" set flags=%flags% "@%lib%\node.options" "@%lib%\standing.options"

"%java%" %flags% %SHARDSORT_OPTS% -cp "%lib%\*;%lib%\s3\*" dev.shardsort.cli.Main %*
exit /b %ERRORLEVEL%

:no_java
echo shardsort: Java 17 or newer not found; install it, or set JAVA_HOME 1>&2
exit /b 2
