package org.isupgw.gateway.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ServiceLoader;
import org.isupgw.capture.decode.DecodeCommand;
import org.isupgw.config.ConfigException;
import org.isupgw.console.billing.ExportCommand;
import org.isupgw.console.node.DetachCommand;
import org.isupgw.console.node.ReloadCommand;
import org.isupgw.console.node.SwitchoverCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ScopeType;

/** The command line. Exit status: 0 done, 1 failed, 2 bad usage or configuration. */
@Command(
    name = "isupgw",
    description = "An ISUP-to-SIP media gateway controller.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {
      RunCommand.class,
      ReloadCommand.class,
      DetachCommand.class,
      SwitchoverCommand.class,
      CheckCommand.class,
      PrepareCommand.class,
      RouteCommand.class,
      ExportCommand.Group.class,
      DecodeCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // Calls may be waiting, and picocli takes a tenth of a start to learn all the commands.
    boolean plainRun =
        arguments.length == 2
            && arguments[0].equals("run")
            && arguments[1].matches("[\\w./][ -~]*");
    System.exit(plainRun ? run(Path.of(arguments[1])) : commandLine().execute(arguments));
  }

  private static int run(Path file) {
    PrintWriter err = new PrintWriter(System.err, true, Charset.defaultCharset());
    try {
      return new RunCommand(file).call();
    } catch (ConfigException | IOException | RuntimeException e) {
      return report(e, err);
    }
  }

  static CommandLine commandLine() {
    CommandLine all = new CommandLine(new Main());
    ServiceLoader.load(Subcommand.class).forEach(all::addSubcommand);
    return all.setExecutionExceptionHandler((e, command, parsed) -> report(e, command.getErr()));
  }

  /** What an operator can mend gets a plain line; only our own faults get a stack trace. */
  private static int report(Exception e, PrintWriter err) {
    if (e instanceof ConfigException config) {
      config.errors().forEach(err::println);
      return ExitCode.USAGE;
    }
    if (e instanceof IOException || e instanceof UncheckedIOException) {
      err.println("isupgw: " + e.getMessage());
    } else {
      e.printStackTrace(err);
      err.flush();
    }
    return ExitCode.SOFTWARE;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"isupgw " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
