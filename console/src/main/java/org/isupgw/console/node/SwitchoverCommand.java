package org.isupgw.console.node;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Has the members of a pair change roles, and waits until they have. */
@Command(
    name = "switchover",
    description = "Has the members of a pair change roles. Answered calls go on.")
public final class SwitchoverCommand implements Callable<Integer> {
  private static final SocketClient CLIENT =
      new SocketClient(
          "switch over",
          Switchover.PATIENCE.multipliedBy(2),
          "The gateway broke off before the roles had changed",
          "The gateway has not answered");

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "FILE",
      description = "The configuration of either member. Only its dataDir is read.")
  private Path file = Path.of("");

  @Option(
      names = "--force",
      description =
          "Makes this member active though it cannot reach the database."
              + " First make sure that the other is off.")
  private boolean force;

  @Override
  public Integer call() throws ConfigException, IOException, InterruptedException {
    String request = force ? NodeSocket.FORCED_SWITCHOVER : NodeSocket.SWITCHOVER;
    CLIENT.ask(ConfigLoader.dataDir(file), request).ifPresent(spec.commandLine().getOut()::println);
    return ExitCode.OK;
  }
}
