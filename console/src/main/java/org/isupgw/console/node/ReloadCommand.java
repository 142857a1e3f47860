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

/** Has the running gateway reload. Unlike a signal, it tells a script how that has ended. */
@Command(
    name = "reload",
    description = "Has the running gateway apply its file. It fails unless all is in force.")
public final class ReloadCommand implements Callable<Integer> {
  private static final SocketClient CLIENT =
      new SocketClient(
          "reload by this command",
          Duration.ofMinutes(5),
          "The gateway broke off before it had reloaded",
          "The gateway is still reloading");

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "FILE", description = "The configuration. Only its dataDir is read.")
  private Path file = Path.of("");

  @Override
  public Integer call() throws ConfigException, IOException, InterruptedException {
    CLIENT
        .ask(ConfigLoader.dataDir(file), NodeSocket.RELOAD)
        .ifPresent(spec.commandLine().getOut()::println);
    return ExitCode.OK;
  }
}
