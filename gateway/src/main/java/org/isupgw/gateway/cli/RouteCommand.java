package org.isupgw.gateway.cli;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.isupgw.config.CallKinds;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.gateway.routing.Explanation;
import org.isupgw.gateway.routing.Plan;
import org.isupgw.gateway.routing.Router;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.NumberPlan;
import org.isupgw.mapping.sip.SipUri;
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

  @Option(names = "--calling", paramLabel = "NUMBER", description = "By default there is none.")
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

  @Override
  public Integer call() throws ConfigException {
    Config config = ConfigLoader.load(file);
    Router router = new Router(config);
    if (!config.neighbours().containsKey(from)) {
      List<String> names = config.neighbours().keySet().stream().sorted().toList();
      throw misuse(from, "a trunk group or peer", "use one of " + String.join(", ", names));
    }
    IsupMessage iam = caller(router);
    Optional<PartyNumber> called = parse(number, router.numbers());
    Plan plan =
        called
            .map(digits -> router.plan(from, iam.with(CALLED_NUMBER, digits.withSt()), false))
            .orElseGet(
                () -> Plan.refusing(CauseValue.INVALID_NUMBER_FORMAT, "it is no telephone number"));
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "A call from %s to %s (calling number %s; %s; %s)%n",
        from,
        called.map(router.numbers()::text).orElse(printable(number)),
        iam.get(CALLING_NUMBER).map(router.numbers()::text).orElse("none"),
        iam.get(CALLING_CATEGORY).orElseThrow(),
        iam.get(TRANSMISSION_MEDIUM).orElseThrow());
    Explanation.of(plan, from, router).forEach(out::println);
    out.flush();
    return plan.refused().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  /** The IAM, as yet without a called number. */
  private IsupMessage caller(Router router) {
    String medium = Objects.requireNonNullElse(bearer, router.isPeer(from) ? "3.1khz" : "speech");
    IsupMessage iam =
        IsupMessage.of(MessageType.IAM)
            .with(
                CALLING_CATEGORY,
                CallKinds.categories(category).stream()
                    .findFirst()
                    .orElseThrow(() -> misuse(category, "a category", CallKinds.categoryMend())))
            .with(
                TRANSMISSION_MEDIUM,
                CallKinds.bearer(medium)
                    .orElseThrow(() -> misuse(medium, "a bearer", CallKinds.bearerMend())));
    String caller = calling;
    return caller == null
        ? iam
        : iam.with(
            CALLING_NUMBER,
            parse(caller, router.numbers())
                .orElseThrow(() -> misuse(caller, "a number", "write it as in +4930123456")));
  }

  private static Optional<PartyNumber> parse(String text, NumberPlan numbers) {
    SipUri uri = SipUri.parse(text);
    return uri.hasKnownScheme() ? numbers.of(uri) : numbers.parse(text);
  }

  private ParameterException misuse(String given, String what, String mend) {
    return new ParameterException(
        spec.commandLine(), '"' + printable(given) + "\" is not " + what + "; " + mend);
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
