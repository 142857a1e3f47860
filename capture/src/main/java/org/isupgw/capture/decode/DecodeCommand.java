package org.isupgw.capture.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isupgw decode}. */
@Command(name = "decode", description = "Prints every field of the ISUP in hex or in a capture.")
public final class DecodeCommand implements Callable<Integer> {
  private static final String STDIN = "-";

  /** A CIC and a type. */
  private static final int SHORTEST_MESSAGE = 3;

  @Option(
      names = "--profile",
      paramLabel = "P",
      completionCandidates = ProfileNames.class,
      description = "One of ${COMPLETION-CANDIDATES}. The default is itu.")
  private String profileName = "itu";

  @Option(names = "--json", description = "Prints one JSON object a line.")
  private boolean json;

  @Option(names = "--inap", description = "Also prints SCCP, TCAP and INAP. Hex is then SCCP.")
  private boolean inap;

  @Parameters(
      paramLabel = "HEX|FILE",
      arity = "1..*",
      description = "Hex from the CIC on; a pcap, pcapng or hex file; or - for standard input.")
  private List<String> arguments = List.of();

  @Spec private CommandSpec spec = CommandSpec.create();

  private final InputStream stdin;
  private final OutputStream stdout;

  /** Not System.out, which would hide that the reader of a pipe has gone. */
  public DecodeCommand() {
    this(System.in, new FileOutputStream(FileDescriptor.out));
  }

  DecodeCommand(InputStream stdin, OutputStream stdout) {
    this.stdin = stdin;
    this.stdout = stdout;
  }

  static final class ProfileNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Profiles.names().iterator();
    }
  }

  @Override
  public Integer call() throws IOException {
    Profile profile = Profiles.named(profileName).orElseThrow(this::unknownProfile);
    Writer out = new BufferedWriter(new OutputStreamWriter(stdout, UTF_8), 1 << 16);
    PrintWriter err = spec.commandLine().getErr();
    Report report = new Report(json ? new JsonForm() : new TextForm(profile), out, err);
    try {
      decodeArguments(new Inputs(new IsupCodec(profile.dialect()), inap, report));
      report.flush();
    } catch (Report.OutputFailed e) {
      if (!"Broken pipe".equals(e.getMessage())) {
        err.println("isupgw: cannot write the output: " + e.getMessage());
      }
      return ExitCode.SOFTWARE;
    }
    return report.faults() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void decodeArguments(Inputs inputs) throws IOException {
    if (isOneMessage(inputs)) {
      inputs.hex("the arguments", String.join(" ", arguments));
      return;
    }
    arguments.forEach(this::check);
    for (int i = 0; i < arguments.size(); i++) {
      String argument = arguments.get(i);
      if (argument.equals(STDIN)) {
        inputs.stream("standard input", stdin);
      } else if (new File(argument).exists()) {
        try (InputStream file = new FileInputStream(argument)) { // it may be a named pipe
          inputs.stream(argument, file);
        }
      } else {
        inputs.hex("argument " + (i + 1), argument);
      }
    }
  }

  /** Whether the shell has split one message, because it was pasted without quotes. */
  private boolean isOneMessage(Inputs inputs) {
    if (arguments.size() < 2
        || arguments.stream().anyMatch(a -> a.equals(STDIN) || new File(a).isFile())) {
      return false;
    }
    String joined = HexText.tidy(String.join(" ", arguments));
    Dump.Line line = Dump.Line.of(joined);
    if (line != null && line.surelyHasOffset() && arguments.get(0).matches("\\S+")) {
      return true;
    }
    try {
      return isPieceOfMessage(arguments.get(0)) || inputs.isWhole(HexLine.parse(joined));
    } catch (BadHex e) {
      return false;
    }
  }

  private static boolean isPieceOfMessage(String argument) throws BadHex {
    return HexLine.parse(HexText.tidy(argument)).length < SHORTEST_MESSAGE;
  }

  private void check(String argument) {
    File file = new File(argument);
    if (argument.equals(STDIN)) {
      return;
    }
    if (file.isDirectory()) {
      throw usage(argument + " is a folder");
    }
    if (file.exists() && !file.canRead()) {
      throw usage(argument + " cannot be read: permission denied");
    }
    if (!file.exists() && !HexLine.isMeant(HexText.tidy(argument))) {
      throw usage("'" + argument + "' is not hex, and there is no such file");
    }
  }

  private ParameterException unknownProfile() {
    return usage(
        "There is no profile '" + profileName + "'; use " + String.join(", ", Profiles.names()));
  }

  private ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
