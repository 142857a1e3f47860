package org.isupgw.bench;

import java.io.IOException;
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
    name = "bench-media",
    description = "Measures how many channels the built-in media gateway carries, on loopback.")
public final class MediaBenchCommand implements Subcommand {
  private static final int MOST_SPANS = 64;
  private static final int MOST_SECONDS = 3600;
  private static final int LONGEST_WARM_UP = 10;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(names = "--spans", paramLabel = "N", description = "E1s of 30 calls each; default 16.")
  private int spans = 16;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long to measure, after a warm-up as long but at most 10 s; default 20.")
  private int seconds = 20;

  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException, InterruptedException {
    CommandLine command = spec.commandLine();
    if (spans < 1 || spans > MOST_SPANS) {
      throw new ParameterException(command, "--spans must be from 1 to " + MOST_SPANS);
    }
    if (seconds < 1 || seconds > MOST_SECONDS) {
      throw new ParameterException(command, "--seconds must be from 1 to " + MOST_SECONDS);
    }
    try (MediaBench bench = new MediaBench()) {
      MediaResult result = bench.run(spans, Math.min(seconds, LONGEST_WARM_UP), seconds);
      output.print(command, result.fields(), result.text());
    }
    return ExitCode.OK;
  }
}
