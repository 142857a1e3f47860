package org.isupgw.gateway.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.isupgw.config.ConfigException;
import org.isupgw.gateway.bench.BenchCommand;
import org.isupgw.gateway.bench.MediaBenchCommand;
import org.isupgw.gateway.billing.ExportCommand;
import org.isupgw.gateway.decode.DecodeCommand;
import org.isupgw.gateway.demo.DemoCommand;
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
      CheckCommand.class,
      RouteCommand.class,
      ExportCommand.Group.class,
      DecodeCommand.class,
      DemoCommand.class,
      BenchCommand.class,
      MediaBenchCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main()).setExecutionExceptionHandler(Main::report);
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
