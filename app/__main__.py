from striation.cli.main import main

main()
