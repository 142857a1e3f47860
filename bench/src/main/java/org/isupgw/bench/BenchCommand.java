package org.isupgw.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isupgw.gateway.cli.Subcommand;
import org.isupgw.lab.load.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "bench",
    sortOptions = false,
    description = "Measures whole calls through a gateway, on loopback.")
public final class BenchCommand implements Subcommand {
  private static final int MOST_STANDING = 200_000;
  private static final int MOST_PORT = 65_535;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long the rate must be sustained; default 20.")
  private int seconds = 20;

  @Mixin private Output output = new Output();

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Calls a second, in place of a search for the highest rate.")
  private @Nullable Integer rate;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Seconds of warm-up; by default as --seconds, but 6 to 30.")
  private @Nullable Integer warmUp;

  @Option(
      names = "--ring",
      paramLabel = "MS",
      description = "Ringing before the answer; default 0.")
  private int ring;

  @Option(
      names = "--standing",
      paramLabel = "N",
      description = "Calls that stand, for the heap per call. With --rate they stay throughout.")
  private @Nullable Integer standing;

  @Option(
      names = "--overload",
      paramLabel = "N",
      description = "Afterwards offers N times --rate, with priority and emergency calls.")
  private @Nullable Integer overload;

  @Option(
      names = "--circuits",
      paramLabel = "N",
      description = "Default 4000, or more for the standing calls.")
  private @Nullable Integer circuits;

  @Option(names = "--routes", paramLabel = "N", description = "Further routes; default 0.")
  private int routes;

  @Option(
      names = "--stored",
      paramLabel = "N",
      description = "Records in the database at the start; default 0.")
  private int stored;

  @Option(names = "--heap", paramLabel = "SIZE", description = "The gateway's heap, as in 1g.")
  private @Nullable String heap;

  @Mixin private GatewayOptions options = new GatewayOptions();

  @Option(names = "--no-baseline", description = "Leaves out the baseline.")
  private boolean noBaseline;

  @ArgGroup(exclusive = false, heading = "Another gateway, with ports of 127.0.0.1:%n")
  private @Nullable Other other;

  static final class Other {
    @Option(
        names = "--other-sip",
        required = true,
        paramLabel = "PORT",
        description = "Its SIP port, over UDP.")
    int gatewaySip;

    @Option(
        names = "--sip",
        required = true,
        paramLabel = "PORT",
        description = "Where it sends calls.")
    int sip;

    @Option(
        names = "--m2pa",
        required = true,
        paramLabel = "PORT",
        description = "Where it connects, with M2PA over TCP.")
    int m2pa;

    @Option(
        names = "--mgcp",
        required = true,
        paramLabel = "PORT",
        description = "Where it finds its media gateway.")
    int mgcp;

    @Option(names = "--pid", paramLabel = "PID", description = "Its process, for the CPU time.")
    @Nullable Long pid;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Benchmark.Plan plan = plan();
    Benchmark benchmark = new Benchmark(plan, spec.commandLine().getErr()::println);
    if (other == null) {
      measureOwn(benchmark, plan);
    } else {
      measureOther(benchmark, plan, other);
    }
    Report report = benchmark.report();
    output.print(spec.commandLine(), report.fields(), report.text());
    return report.sound() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private Benchmark.Plan plan() {
    within("--seconds", seconds, 1, 3600);
    require(overload == null || rate != null, "--overload needs --rate");
    int warm = warmUp == null ? Math.max(6, Math.min(seconds, 30)) : warmUp;
    return new Benchmark.Plan(
        Duration.ofSeconds(seconds),
        Duration.ofSeconds(within("--warm-up", warm, 0, 3600)),
        Duration.ofMillis(within("--ring", ring, 0, 1000)),
        rate == null ? 0 : within("--rate", rate, 1, Search.HIGHEST_RATE),
        standing == null ? usualStanding() : within("--standing", standing, 0, MOST_STANDING),
        overload == null ? 0 : within("--overload", overload, 2, 10));
  }

  private int usualStanding() {
    if (other != null || (rate != null && overload == null)) {
      return 0;
    }
    int usual = seconds < 20 ? 400 : 2000;
    return circuits == null ? usual : Math.min(usual, circuits / 2);
  }

  private int circuits(Benchmark.Plan plan, int most) {
    int usual = Layout.CIRCUITS_PER_EXCHANGE;
    int enough = plan.standing() <= usual / 2 ? usual : usual + plan.standing();
    int count = circuits == null ? Math.min(enough, most) : within("--circuits", circuits, 2, most);
    require(plan.standing() < count, "--standing must be less than --circuits");
    return count;
  }

  private void measureOwn(Benchmark benchmark, Benchmark.Plan plan)
      throws IOException, InterruptedException {
    Layout layout = new Layout(circuits(plan, 240_000), within("--routes", routes, 0, 20_000));
    within("--stored", stored, 0, 100_000_000);
    Deployment deployment = options.deployment(spec.commandLine(), heapOption());
    require(stored == 0 || !deployment.pair(), "--stored is not for a pair");
    try (Workspace workspace = new Workspace()) {
      Trial trial;
      try (OwnGateway gateway = new OwnGateway(workspace, layout, stored, deployment)) {
        trial = benchmark.own(gateway);
      }
      if (!noBaseline) {
        try (Baseline baseline = new Baseline(workspace, deployment.jvmOptionsOf("baseline"))) {
          benchmark.baseline(baseline, trial);
        } catch (IOException e) {
          // The gateway's figures stand without it.
          spec.commandLine().getErr().println("isupgw: no baseline: " + e.getMessage());
        }
      }
    }
  }

  private void measureOther(Benchmark benchmark, Benchmark.Plan plan, Other ports)
      throws IOException, InterruptedException {
    require(
        routes == 0 && stored == 0 && heap == null && !options.areGiven(),
        "--routes, --stored, --heap, --database, --pair and --jvm are not for another gateway");
    Optional<ProcessHandle> process = Optional.ofNullable(ports.pid).flatMap(ProcessHandle::of);
    require(ports.pid == null || process.isPresent(), "there is no process " + ports.pid);
    Site site =
        Layout.around(
            within("--other-sip", ports.gatewaySip, 1, MOST_PORT),
            within("--sip", ports.sip, 1, MOST_PORT),
            within("--m2pa", ports.m2pa, 1, MOST_PORT),
            within("--mgcp", ports.mgcp, 1, MOST_PORT),
            circuits(plan, Layout.CIRCUITS_PER_EXCHANGE));
    try (OtherGateway gateway = new OtherGateway(site, process)) {
      benchmark.other(gateway);
    }
  }

  private List<String> heapOption() {
    if (heap == null) {
      return List.of();
    }
    require(heap.matches("[1-9][0-9]{0,6}[mMgG]"), "--heap must be a size such as 512m or 1g");
    return List.of("-Xmx" + heap);
  }

  private int within(String option, int value, int least, int most) {
    require(value >= least && value <= most, option + " must be from " + least + " to " + most);
    return value;
  }

  private void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new ParameterException(spec.commandLine(), otherwise);
    }
  }
}
