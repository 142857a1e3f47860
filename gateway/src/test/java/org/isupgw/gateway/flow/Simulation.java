package org.isupgw.gateway.flow;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/** Runs seed after seed, and explains the first that fails. See docs/simulation.md. */
final class Simulation {
  private static final int LOG_LINES = Integer.getInteger("simulation.lines", 60);

  /** How often each thing of note has happened, in all runs. */
  final Map<String, Long> counts = new TreeMap<>();

  /** For each seed, the digest of all that the gateway sent and recorded, and when. */
  final List<Long> digests = new ArrayList<>();

  private Simulation() {}

  /** Runs from that seed on, until there have been that many calls. */
  static Simulation of(long firstSeed, long calls) {
    Simulation simulation = new Simulation();
    for (long seed = firstSeed; simulation.count("calls") < calls; seed++) {
      Weather weather = play(seed);
      simulation.digests.add(weather.digest());
      weather.counts.forEach((what, count) -> simulation.counts.merge(what, count, Long::sum));
    }
    return simulation;
  }

  /** Takes the first seed and the number of calls, and prints the digests and the counts. */
  public static void main(String[] arguments) {
    Simulation simulation = of(Long.parseLong(arguments[0]), Long.parseLong(arguments[1]));
    simulation.digests.forEach(digest -> System.out.println("digest=" + digest));
    simulation.counts.forEach((what, count) -> System.out.println(what + "=" + count));
  }

  long count(String what) {
    return counts.getOrDefault(what, 0L);
  }

  /** A seed that fails is run again, this time with its log and its ladders. */
  private static Weather play(long seed) {
    Run run = new Run(seed, false);
    try {
      watchingTheLog(run);
      return run.weather;
    } catch (RuntimeException | AssertionError fault) {
      Run again = new Run(seed, true);
      try {
        watchingTheLog(again);
      } catch (RuntimeException | AssertionError repeated) {
        throw new AssertionError(explain(seed, again, repeated), repeated);
      }
      throw new AssertionError("Seed " + seed + " failed once, and then not again", fault);
    }
  }

  static String explain(long seed, Run run, Throwable thrown) {
    Fault fault = thrown instanceof Fault own ? own : new Fault(Check.EXCEPTIONS, "", "" + thrown);
    List<String> log = run.weather.log();
    return String.join(
        "\n",
        "Seed " + seed + " fails " + fault.getMessage(),
        "To repeat it, with its whole log:",
        "  mvn test -Dquick -pl gateway -am -Dsurefire.failIfNoSpecifiedTests=false"
            + " -Dtest=SimulationTest#nothingIsLeft -Dsimulation.seed="
            + seed
            + " -Dsimulation.calls=1 -Dsimulation.lines=100000",
        run.ladders.draw(fault.subject),
        "The end of the log:",
        String.join("\n", log.subList(Math.max(0, log.size() - LOG_LINES), log.size())));
  }

  /** The fake clock lets exceptions through. One that is caught on the way shows in the log. */
  private static void watchingTheLog(Run run) {
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    Errors errors = new Errors();
    errors.start();
    root.addAppender(errors);
    try {
      run.run();
    } finally {
      root.detachAppender(errors);
    }
    errors.lines.forEach(line -> Check.EXCEPTIONS.that(false, "", "the log has: " + line));
  }

  private static final class Errors extends AppenderBase<ILoggingEvent> {
    final List<String> lines = new ArrayList<>();
    private final Thread ours = Thread.currentThread();

    @Override
    protected void append(ILoggingEvent event) {
      if (Thread.currentThread().equals(ours) && event.getLevel().isGreaterOrEqual(Level.ERROR)) {
        lines.add(event.getFormattedMessage());
      }
    }
  }
}
