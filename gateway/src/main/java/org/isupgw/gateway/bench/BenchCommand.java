package org.isupgw.gateway.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.isupgw.lab.load.Load;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "bench", description = "Measures whole calls through a gateway, on loopback.")
public final class BenchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--rate", paramLabel = "N", description = "Calls a second; default 100.")
  private int rate = 100;

  @Option(names = "--seconds", paramLabel = "N", description = "How long to measure; default 20.")
  private int seconds = 20;

  @Option(names = "--warm-up", paramLabel = "N", description = "Seconds of warm-up; default 10.")
  private int warmUp = 10;

  @Option(names = "--jvm", paramLabel = "OPTION", description = "For the gateway's JVM.")
  private List<String> jvm = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (Workspace workspace = new Workspace();
        OwnGateway gateway =
            new OwnGateway(workspace, new Layout(Layout.CIRCUITS_PER_EXCHANGE, 0), jvm)) {
      gateway.awaitService();
      for (int time : List.of(warmUp, seconds)) {
        Trial trial = gateway.measure(Load.of(rate, Duration.ofSeconds(time)));
        spec.commandLine().getOut().println(trial.text() + "; generator " + trial.generatorCpuMsPerCall());
      }
      OwnGateway.Audit audit = gateway.audit();
      spec.commandLine().getOut().println(audit);
      return audit.clean() ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }
}
