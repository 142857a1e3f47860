package org.isupgw.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.isupgw.db.PostgresLogin;

/**
 * How the gateway under measurement is run.
 *
 * @param database empty for the embedded one
 */
record Deployment(Optional<PostgresLogin> database, boolean pair, List<String> jvmOptions) {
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
        + database.map(login -> "records: {database: " + yaml(login) + "}\n").orElse("")
        + (pair ? "pair: {member: " + member + "}\n" : "");
  }

  /** {@code %m} stands for the member, so that each can have a flight recording of its own. */
  List<String> jvmOptionsOf(String member) {
    return jvmOptions.stream().map(option -> option.replace("%m", member)).toList();
  }

  /** JSON is YAML too. No part of a login is to be taken for a variable. */
  private static String yaml(PostgresLogin login) {
    ObjectNode keys = JsonNodeFactory.instance.objectNode().put("url", login.url());
    Optional.ofNullable(login.user()).ifPresent(user -> keys.put("user", user));
    Optional.ofNullable(login.password()).ifPresent(password -> keys.put("password", password));
    return keys.toString().replace("${", "$${");
  }
}
