# Prints, for two of deSolve's methods: the name, the seconds for one run, and the infected on day 100.
library(deSolve)
arguments <- commandArgs(trailingOnly = TRUE)
invisible(file.copy(arguments[1], tempdir()))
setwd(tempdir())
if (system2(file.path(R.home("bin"), "R"), c("CMD", "SHLIB", "sir.c"), stdout = FALSE) != 0) stop("sir.c does not compile")
dyn.load(paste0("sir", .Platform$dynlib.ext))

tolerance <- as.numeric(arguments[3])
for (method in c("lsoda", "ode45")) {
  run <- function() {
    ode(c(1e6 - 1, 1, 0), 0:as.integer(arguments[2]), "rates", c(0.3, 0.1, 1e6),
        method = method, dllname = "sir", initfunc = "start", rtol = tolerance, atol = tolerance)
  }
  seconds <- median(replicate(5, system.time(for (i in 1:500) run())[["elapsed"]] / 500))
  cat(sprintf("%s %.9f %.9f\n", method, seconds, run()[101, 3]))
}
