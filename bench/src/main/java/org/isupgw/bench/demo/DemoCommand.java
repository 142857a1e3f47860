package org.isupgw.bench.demo;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.isupgw.bench.DatabaseUrl;
import org.isupgw.config.ConfigException;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.db.PostgresLogin;
import org.isupgw.gateway.cli.Subcommand;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.UnmetExpectation;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code isupgw demo}. */
@Command(
    name = "demo",
    description = "Carries calls between a test exchange and a test phone on loopback.")
public final class DemoCommand implements Subcommand {
  @Option(
      names = "--calls",
      paramLabel = "N",
      description = "End after N calls each way; the status is 1 if a call or its audio failed.")
  private @Nullable Integer calls;

  @Option(
      names = "--pair",
      paramLabel = "JDBC-URL",
      description = {
        "Run an active and a standby member on this PostgreSQL database, and kill the active one"
            + " during a call.",
        DatabaseUrl.EXAMPLE
      })
  private @Nullable String pair;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec spec;

  private final CountDownLatch cleanedUp = new CountDownLatch(1);
  private volatile boolean stopped;
  private volatile int status = ExitCode.SOFTWARE;

  @Override
  public Integer call() throws Exception {
    if (calls != null && calls < 1) {
      throw new ParameterException(spec.commandLine(), "--calls must be 1 or more");
    }
    PostgresLogin login = pair == null ? null : login(pair);
    String given = System.getenv().getOrDefault(AdminPassword.VARIABLE, "");
    String password = given.isEmpty() ? AdminPassword.generate() : given;
    String shown = given.isEmpty() ? password : "as in " + AdminPassword.VARIABLE;
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "demo-stop"));
    try {
      if (login == null) {
        logOnly(Level.WARN);
        show("the gateway", SingleGateway.starter(AdminPassword.of(password)), shown);
      } else {
        // The test exchanges would warn of the links that the kill breaks.
        logOnly(Level.ERROR);
        try (DemoDatabase database = DemoDatabase.open(login)) {
          show("two members of a pair", DemoPair.starter(database, password, () -> stopped), shown);
        }
      }
    } catch (IOException | UnmetExpectation e) {
      spec.commandLine().getErr().println("isupgw: " + e.getMessage());
      status = ExitCode.SOFTWARE;
    } finally {
      cleanedUp.countDown();
    }
    return status;
  }

  private PostgresLogin login(String url) {
    try {
      return DemoDatabase.parse(url);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage());
    }
  }

  private void show(String what, DemoGateway.Starter starter, String password)
      throws IOException, ConfigException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    out.println("Starting " + what + ", a test exchange and a test phone on loopback.");
    try (Rig rig = Rig.start(starter)) {
      status = run(rig, out, Inbox.PATIENCE);
      // The calls that are meant to fail would fill the terminal, and the test exchange would warn
      // when the gateway has gone.
      logOnly(Level.ERROR);
      if (status == ExitCode.OK && calls == null) {
        invite(rig, password, out);
        new Traffic(rig, out, new Random()).runUntil(() -> stopped);
      }
    }
  }

  /** Places the calls and gives the exit status. */
  int run(Rig rig, PrintWriter out, Duration tonePatience)
      throws IOException, InterruptedException {
    Script script = new Script(rig, out, tonePatience, () -> stopped);
    return script.run(calls == null ? Script.WITH_FREEPHONE : calls)
        ? ExitCode.OK
        : ExitCode.SOFTWARE;
  }

  private static void invite(Rig rig, String password, PrintWriter out) {
    out.println();
    rig.gateway.directions("user admin, password " + password).forEach(out::println);
    out.println("Calls of many kinds now keep coming.");
    out.println(
        "From a softphone on this machine, call sip:+49%s@127.0.0.1:%s (UDP, G.711, no account)."
            .formatted(DemoCall.EXCHANGE_SUBSCRIBER, rig.sipPort));
    out.println("The exchange answers with a tone. Ctrl-C ends the demo.");
  }

  /** Keeps the log out of the ladders, unless a level has been asked for. */
  private static void logOnly(Level level) {
    if (System.getenv("ISUPGW_LOG") == null
        && LoggerFactory.getLogger("org.isupgw") instanceof Logger log) {
      log.setLevel(level);
    }
  }

  /** Runs at every exit. After a signal, it lets the main thread clean up and uses its status. */
  private void stop() {
    stopped = true;
    try {
      if (cleanedUp.getCount() > 0 && cleanedUp.await(1, TimeUnit.MINUTES)) {
        Runtime.getRuntime().halt(status);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
