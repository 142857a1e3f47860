package org.isupgw.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.db.PostgresLogin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that say how a benchmark runs this program's gateway. */
final class GatewayOptions {
  @Option(
      names = "--database",
      paramLabel = "JDBC-URL",
      description = "Keeps the records in this PostgreSQL database.")
  private @Nullable String database;

  @Option(
      names = "--pair",
      paramLabel = "JDBC-URL",
      description = "Runs an active and a standby gateway on this PostgreSQL database.")
  private @Nullable String pair;

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      description = "An option for the gateway's JVM; may be repeated.")
  private List<String> jvm = new ArrayList<>();

  boolean areGiven() {
    return database != null || pair != null || !jvm.isEmpty();
  }

  /** With these JVM options before those of the command line. */
  Deployment deployment(CommandLine command, List<String> jvmOptions) {
    if (database != null && pair != null) {
      throw new ParameterException(command, "give --database or --pair, not both");
    }
    List<String> options = Child.ownJvmOptions();
    options.addAll(jvmOptions);
    options.addAll(jvm);
    try {
      String option = pair == null ? "--database" : "--pair";
      Optional<PostgresLogin> login =
          Optional.ofNullable(pair == null ? database : pair)
              .map(url -> DatabaseUrl.parse(option, url));
      return new Deployment(login, pair != null, options);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command, e.getMessage());
    }
  }
}
