package org.isupgw.bench;

import java.io.IOException;
import java.util.List;
import org.isupgw.gateway.cli.Subcommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "bench-restart",
    sortOptions = false,
    description =
        "Measures the time without signalling at a restart or switchover with calls up, on loopback.")
public final class RestartBenchCommand implements Subcommand {
  private static final int MOST_CALLS = 200_000;
  private static final int MOST_RESTARTS = 100;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--calls", paramLabel = "N", description = "Calls that are up; default 10000.")
  private int calls = 10_000;

  @Option(names = "--restarts", paramLabel = "N", description = "How many; default 3.")
  private int restarts = 3;

  @Option(
      names = "--kill",
      description = "Ends each process by SIGKILL in place of a detach or switchover.")
  private boolean kill;

  @Mixin private GatewayOptions options = new GatewayOptions();

  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException, InterruptedException {
    CommandLine command = spec.commandLine();
    if (calls < 1 || calls > MOST_CALLS) {
      throw new ParameterException(command, "--calls must be from 1 to " + MOST_CALLS);
    }
    if (restarts < 1 || restarts > MOST_RESTARTS) {
      throw new ParameterException(command, "--restarts must be from 1 to " + MOST_RESTARTS);
    }
    Deployment deployment = options.deployment(command, List.of());
    Layout layout = new Layout(calls + Layout.CIRCUITS_PER_EXCHANGE / 2, 0);
    try (Workspace workspace = new Workspace();
        OwnGateway gateway = new OwnGateway(workspace, layout, 0, deployment)) {
      RestartResult result =
          new RestartBench(gateway, command.getErr()::println).run(calls, restarts, kill);
      output.print(command, result, result.text());
      return result.sound() ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }
}
