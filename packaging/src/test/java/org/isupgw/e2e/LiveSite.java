package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.FreePorts.loopback;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.isupgw.lab.FreePorts;
import org.isupgw.sigtran.LinkSettings;

/**
 * A real process whose file is edited and reloaded again and again. In that file {@code <name>}
 * stands for a free address on loopback.
 */
final class LiveSite implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("<([a-z0-9-]+)>");

  final Path folder;
  private final Map<String, InetSocketAddress> addresses = new HashMap<>();
  private String configuration;
  private Program gateway;

  LiveSite(Path folder, String configuration) {
    this.folder = folder;
    this.configuration = configuration;
  }

  InetSocketAddress at(String name) {
    return addresses.computeIfAbsent(name, any -> loopback(FreePorts.next()));
  }

  /** A neighbour's end of a link. */
  LinkSettings link(String name) {
    return LinkSettings.listen(name, at(name)).transport(LinkSettings.Transport.TCP).build();
  }

  Api api() {
    return new Api(at("console").getPort(), Program.PASSWORD);
  }

  void start() throws IOException {
    write();
    gateway = Program.isupgw(folder, "run", "isupgw.yaml");
    until("it is in service", () -> api().health() == 200 && api().allIdle());
  }

  /** Replaces text that the file must hold. */
  LiveSite edit(String old, String replacement) {
    assertThat(configuration).contains(old);
    configuration = configuration.replace(old, replacement);
    return this;
  }

  /** Adds an entry to a list of the file, or a key to a section. */
  LiveSite add(String under, String line) {
    return edit(under + ":\n", under + ":\n" + line + "\n");
  }

  /** Removes the lines that hold this text. */
  LiveSite remove(String text) {
    assertThat(configuration).contains(text);
    configuration = configuration.replaceAll(".*" + Pattern.quote(text) + ".*\n", "");
    return this;
  }

  /** Applies the edits, of which all must be in force afterwards. */
  void reload() throws Exception {
    JsonNode answer = tryReload();
    assertThat(answer.path("applied").asBoolean()).as("%s", answer).isTrue();
    assertThat(answer.path("changes")).isNotEmpty();
    assertThat(answer.path("restartNeeded")).isEmpty();
  }

  JsonNode tryReload() throws Exception {
    write();
    return api().postJson("config/reload");
  }

  /** Each as "kind name". */
  List<String> draining() throws Exception {
    return api()
        .json("status")
        .path("draining")
        .valueStream()
        .map(it -> it.path("kind").asText() + " " + it.path("name").asText())
        .toList();
  }

  void until(String what, Callable<Boolean> condition) {
    gateway.runsUntil(what, condition);
  }

  String log() {
    return gateway.output();
  }

  @Override
  public void close() {
    if (gateway != null) {
      gateway.close();
    }
  }

  private void write() throws IOException {
    Files.writeString(
        folder.resolve("isupgw.yaml"),
        ADDRESS.matcher(configuration).replaceAll(it -> "127.0.0.1:" + at(it.group(1)).getPort()));
  }
}
