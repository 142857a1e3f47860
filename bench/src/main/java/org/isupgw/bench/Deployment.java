package org.isupgw.bench;

import java.util.List;
import java.util.Optional;

/**
 * How the gateway under measurement is run.
 *
 * @param database empty for the embedded one
 */
record Deployment(Optional<DatabaseUrl> database, boolean pair, List<String> jvmOptions) {
  /** The names of its processes. */
  List<String> members() {
    return pair ? List.of("gateway-a", "gateway-b") : List.of("gateway");
  }

  /** The keys of one process that are no part of the {@link Layout}. */
  String configuration(String member, int httpPort) {
    return "dataDir: "
        + member
        + "\nconsole: {listen: 127.0.0.1:"
        + httpPort
        + "}\n"
        + database.map(url -> "records: {database: " + url.yaml() + "}\n").orElse("")
        + (pair ? "pair: {member: " + member + "}\n" : "");
  }

  /** {@code %m} stands for the member, so that each can have a flight recording of its own. */
  List<String> jvmOptionsOf(String member) {
    return jvmOptions.stream().map(option -> option.replace("%m", member)).toList();
  }
}
