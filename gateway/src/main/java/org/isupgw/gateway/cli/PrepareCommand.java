package org.isupgw.gateway.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

@Command(
    name = "prepare",
    description = "Stores the program's classes ready for this JVM, so that it starts sooner.")
final class PrepareCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException, InterruptedException {
    String archive = System.getProperty("isupgw.archive");
    if (archive == null) {
      throw new IOException("Only the launcher, bin/isupgw, knows where the archive belongs.");
    }
    new ClassArchive(Path.of(System.getProperty("java.class.path")), Path.of(archive)).make();
    System.out.println("The class archive is " + archive);
    return ExitCode.OK;
  }
}
