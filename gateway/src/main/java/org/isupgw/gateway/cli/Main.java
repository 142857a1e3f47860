package org.isupgw.gateway.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ServiceLoader;
import org.isupgw.capture.decode.DecodeCommand;
import org.isupgw.config.ConfigException;
import org.isupgw.console.billing.ExportCommand;
import org.isupgw.console.node.DetachCommand;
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
      DetachCommand.class,
      CheckCommand.class,
      RouteCommand.class,
      ExportCommand.Group.class,
      DecodeCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    CommandLine all = new CommandLine(new Main());
    ServiceLoader.load(Subcommand.class).forEach(all::addSubcommand);
    return all.setExecutionExceptionHandler(Main::report);
  }

  /** What an operator can mend gets a plain line; only our own faults get a stack trace. */
  private static int report(Exception e, CommandLine command, CommandLine.ParseResult parsed)
      throws Exception {
    if (e instanceof ConfigException config) {
      config.errors().forEach(command.getErr()::println);
      return ExitCode.USAGE;
    }
    if (e instanceof IOException || e instanceof UncheckedIOException) {
      command.getErr().println("isupgw: " + e.getMessage());
      return ExitCode.SOFTWARE;
    }
    throw e;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"isupgw " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
