package org.isupgw.config;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.isupgw.isup.Category;
import org.isupgw.isup.Medium;
import org.junit.jupiter.api.io.TempDir;

/** Loads routes between the trunk groups east and west and the peers a and b. */
abstract class RoutingSamples {
  private static final String NETWORK =
      """
      node: {pointCode: 100, countryCode: 49, timeZone: Europe/Berlin}
      signalling: {name: sg1, connect: "127.0.0.1:2905"}
      trunkGroups: [{name: east, pointCode: 200, circuits: {cics: 1}}, {name: west, pointCode: 200, circuits: {cics: 2}}]
      sip: {peers: [{name: a, address: "udp:127.0.0.2:5060"}, {name: b, address: "udp:127.0.0.3:5060"}]}
      """;

  @TempDir Path folder;

  /** In the text, a backslash and n end a line. */
  void table(String text) throws IOException {
    Files.writeString(folder.resolve("t.csv"), text.replace("\\n", "\n"));
  }

  Config load(String keys) throws ConfigException {
    return ConfigLoader.load(NETWORK + keys, folder);
  }

  List<String> errors(String keys) {
    return lines(catchThrowableOfType(ConfigException.class, () -> load(keys)).errors());
  }

  List<String> warnings(String keys) throws ConfigException {
    return lines(load(keys).warnings());
  }

  /** The label of the route that takes a call from east at that local time. */
  static String taker(Config config, String called, String time) {
    Schedule.Moment moment =
        config.routing().moment(LocalDateTime.parse(time).atZone(config.node().timeZone()));
    return config
        .routing()
        .from("east")
        .find(new RouteTable.Query("", called, "", Category.ORDINARY, Medium.SPEECH, moment))
        .map(hit -> hit.route().label())
        .orElse("none");
  }

  private List<String> lines(List<ConfigError> errors) {
    return errors.stream().map(error -> error.toString().replace(folder + "/", "")).toList();
  }
}
