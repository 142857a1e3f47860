package org.isupgw.gateway.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.concurrent.Callable;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Trial;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "route",
    description = "Explains what a call would do, and why. Exit status: 0 routed, 1 refused.")
final class RouteCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(index = "0", paramLabel = "FILE", description = "The configuration.")
  private Path file = Path.of("");

  @Parameters(index = "1", paramLabel = "FROM", description = "A trunk group or peer.")
  private String from = "";

  @Parameters(index = "2", paramLabel = "NUMBER", description = "The called number, or its URI.")
  private String number = "";

  @Option(
      names = "--calling",
      paramLabel = "NUMBER",
      description = "By default there is none. Also withheld:NUMBER, or anonymous.")
  private @Nullable String calling;

  @Option(
      names = "--category",
      paramLabel = "CATEGORY",
      description = "ordinary (default), priority, payphone, operator, data, test, unknown, 0-255.")
  private String category = "ordinary";

  @Option(
      names = "--bearer",
      paramLabel = "BEARER",
      description = "speech (default from ISUP), 3.1khz (default from SIP), 64k, 64k-preferred.")
  private @Nullable String bearer;

  @Option(
      names = {"--time", "--at"},
      paramLabel = "TIME",
      description = "2027-03-01T18:30, \"sat 18:30\" or 18:30, in node.timeZone. By default now.")
  private @Nullable String time;

  @Override
  public Integer call() throws ConfigException {
    Router router = new Router(ConfigLoader.load(file), InstantSource.system());
    Trial.Verdict verdict;
    try {
      verdict = new Trial(from, number, calling, category, bearer).run(router, time);
    } catch (Trial.Misuse e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    PrintWriter out = spec.commandLine().getOut();
    verdict.lines().forEach(out::println);
    out.flush();
    return verdict.routed() ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
