from ybeweb.cli import main

main()
