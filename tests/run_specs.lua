require "busted.runner" { standalone = false, output = "plainTerminal" }
