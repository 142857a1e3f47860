package org.isupgw.console.node;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Has the running gateway detach, and waits until its process has gone. */
@Command(
    name = "detach",
    description = "Ends the running gateway, and leaves its calls up for the next one.")
public final class DetachCommand implements Callable<Integer> {
  private static final SocketClient CLIENT =
      new SocketClient(
          "detach",
          Duration.ofSeconds(90),
          "The gateway broke off before it had detached",
          "The gateway is still there");

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "FILE", description = "The configuration. Only its dataDir is read.")
  private Path file = Path.of("");

  @Override
  public Integer call() throws ConfigException, IOException, InterruptedException {
    String calls =
        CLIENT
            .ask(ConfigLoader.dataDir(file), NodeSocket.DETACH)
            .orElse("Its calls wait for isupgw run.");
    spec.commandLine().getOut().println("The gateway has detached. " + calls);
    return ExitCode.OK;
  }
}
