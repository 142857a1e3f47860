package org.isupgw.gateway.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.node.Ending;
import org.isupgw.console.node.NodeSocket;
import org.isupgw.console.reload.Hangups;
import org.isupgw.console.reload.Signals;
import org.isupgw.gateway.Gateway;
import org.isupgw.gateway.Halt;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Runs the gateway until SIGTERM, Ctrl-C or a detach.")
final class RunCommand implements Callable<Integer> {
  static final String RUNNING = "isupgw is running";

  @Parameters(paramLabel = "FILE", description = "The configuration.")
  private Path file;

  RunCommand() {
    this(Path.of(""));
  }

  RunCommand(Path file) {
    this.file = file;
  }

  @Override
  public Integer call() throws ConfigException, IOException {
    // Setting the log up takes about as long as reading the file.
    CompletableFuture<Logger> logging = CompletableFuture.supplyAsync(RunCommand::log);
    Hangups hangups = Hangups.listen();
    // Not SIGUSR2, which the JVM uses itself. One that comes during the start is kept until its
    // end.
    CompletableFuture<Runnable> onUsr1 = new CompletableFuture<>();
    Signals.on("USR1", () -> onUsr1.join().run());
    Gateway gateway = start(logging);
    Ending ending = Ending.of(() -> gateway.reloader().config().restart());
    hangups.serve(gateway.reloader());
    Signals.on("TERM", () -> drain(gateway, ending));
    Signals.on("INT", () -> drain(gateway, ending));
    onUsr1.complete(() -> detachOrDrain(gateway, ending));
    NodeSocket socket =
        NodeSocket.serve(
            gateway.reloader().config().dataDir(),
            ending,
            gateway.pair(),
            gateway.reloader()::reloadByCommand,
            (action, outcome) -> gateway.audit().add("local", action, outcome));
    gateway.serveHttp(ending);
    // Only now, as the hook would turn the status of a failed start into 0.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(gateway), "shutdown"));
    log()
        .info(
            "{} as point code {}; the API is on {}:{}",
            RUNNING,
            gateway.reloader().config().node().pointCode(),
            gateway.reloader().config().console().listen().getHostString(),
            gateway.httpPort());
    Ending.Way way = ending.await();
    socket.stopListening();
    switch (way) {
      case DRAINED -> stop(gateway);
      case DETACH -> detach(gateway, socket);
    }
    return ExitCode.OK;
  }

  /** Apart from {@link #call}, whose variables would keep the first tables for life. */
  private Gateway start(CompletableFuture<Logger> logging) throws ConfigException, IOException {
    Config config = ConfigLoader.load(file);
    logging.join();
    AdminPassword password =
        AdminPassword.forGateway(config, System.getenv(), RunCommand::showPassword);
    return Gateway.carryCalls(config, password);
  }

  private static Logger log() {
    return LoggerFactory.getLogger(RunCommand.class);
  }

  private static void showPassword(String password) {
    System.out.println("The password of admin, shown only this once: " + password);
  }

  private static void drain(Gateway gateway, Ending ending) {
    if (!ending.isDecided()) {
      gateway.drain(ending::drained);
    }
  }

  /** The service manager restarts by this signal, and cannot be told no. */
  private static void detachOrDrain(Gateway gateway, Ending ending) {
    gateway.audit().add("SIGUSR1", "detach", ending.refusal().isEmpty() ? "accepted" : "refused");
    if (ending.detach().isPresent() && !ending.isDecided()) {
      log().warn("SIGUSR1 stops the gateway as SIGTERM does, since restart.keepCalls is off");
      drain(gateway, ending);
    }
  }

  private static void detach(Gateway gateway, NodeSocket socket) {
    log().info("Detaching: the calls are left for the next process");
    try {
      gateway.detach();
    } catch (RuntimeException e) {
      log().error("The detach has failed; the next process will go on as after a crash", e);
      Halt.with(ExitCode.SOFTWARE);
    }
    log().info("isupgw has detached");
    socket.detached();
    Halt.with(ExitCode.OK);
  }

  /** A signal is how this command is meant to end, so the status is 0 and not the JVM's 143. */
  private static void stop(Gateway gateway) {
    gateway.close();
    log().info("isupgw has stopped");
    Halt.with(ExitCode.OK);
  }
}
