package org.isupgw.console.reload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isupgw.config.Setting;
import org.isupgw.config.Source;
import org.isupgw.console.access.PasswordHash;

/**
 * What a configuration says, without its secrets. In place of a password, or of what a variable
 * holds, stands a stamp that tells only whether it has changed: 32 bits of a slow, salted hash.
 *
 * @param salt passed on from version to version, so that their stamps can be compared
 */
record Sealed(String salt, Setting.Keys settings, List<Version.Table> tables) {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final String SHOWN = "$shown";

  /** Seals with one salt. A new secret takes it some tenths of a second. */
  static final class Sealer {
    private static final int ROUNDS = 200_000;
    private static final int STAMP_OCTETS = 4;

    private final String salt;

    /** Those of the last configuration, by their secrets. */
    private Map<String, String> stamps = Map.of();

    Sealer(String salt) {
      this.salt = salt;
    }

    synchronized Sealed seal(Source source) {
      Map<String, String> used = new HashMap<>();
      Setting.Keys settings =
          Leaves.map(
              source.settings(),
              (key, text) ->
                  text.shown().equals(text.value()) && !text.holdsSecret()
                      ? text
                      : new Setting.Text(
                          text.shown(),
                          used.computeIfAbsent(text.value(), this::stamp),
                          text.contents(),
                          text.holdsSecret()));
      stamps = used;
      return new Sealed(salt, settings, tables(source));
    }

    private String stamp(String secret) {
      String known = stamps.get(secret);
      if (known != null) {
        return known;
      }
      byte[] hash = PasswordHash.derive(secret, salt.getBytes(UTF_8), ROUNDS);
      return HexFormat.of().formatHex(hash, 0, STAMP_OCTETS);
    }
  }

  private static List<Version.Table> tables(Source source) {
    Map<String, String> keys = new HashMap<>();
    Leaves.find(source.settings(), text -> !text.contents().isEmpty())
        .forEach((key, text) -> keys.putIfAbsent(text.shown(), key));
    List<Version.Table> tables = new ArrayList<>();
    source
        .tables()
        .forEach(
            (name, file) ->
                tables.add(
                    new Version.Table(
                        name, keys.getOrDefault(name, ""), file.size(), file.digest())));
    return List.copyOf(tables);
  }

  /** Layout, comments and the order of keys do not count. */
  boolean saysTheSameAs(Sealed other) {
    return settings.identity().equals(other.settings.identity())
        && digests().equals(other.digests());
  }

  /** Of the tables, by their names. */
  Map<String, String> digests() {
    Map<String, String> digests = new HashMap<>();
    tables.forEach(table -> digests.put(table.name(), table.digest()));
    return digests;
  }

  JsonNode toJson() {
    return JSON.objectNode().put("salt", salt).set("settings", json(settings));
  }

  /** Throws an IllegalArgumentException for anything but what {@link #toJson} gives. */
  static Sealed of(JsonNode stored, List<Version.Table> tables) {
    if (setting(stored.required("settings")) instanceof Setting.Keys settings) {
      return new Sealed(stored.required("salt").asText(), settings, tables);
    }
    throw new IllegalArgumentException("it has no settings");
  }

  private static JsonNode json(Setting setting) {
    if (setting instanceof Setting.Keys keys) {
      ObjectNode object = JSON.objectNode();
      keys.all().forEach((key, value) -> object.set(key, json(value)));
      return object;
    }
    if (setting instanceof Setting.Text text) {
      return text.equals(plain(text.shown()))
          ? JSON.textNode(text.shown())
          : JSON.objectNode()
              .put(SHOWN, text.shown())
              .put("stamp", text.value())
              .put("contents", text.contents())
              .put("secret", text.holdsSecret());
    }
    ArrayNode array = JSON.arrayNode();
    setting.items().forEach(item -> array.add(json(item)));
    return array;
  }

  private static Setting setting(JsonNode node) {
    if (node.isArray()) {
      List<Setting> items = new ArrayList<>();
      node.forEach(item -> items.add(setting(item)));
      return new Setting.Items(items);
    }
    if (node.has(SHOWN)) {
      return new Setting.Text(
          node.required(SHOWN).asText(),
          node.required("stamp").asText(),
          node.required("contents").asText(),
          node.required("secret").asBoolean());
    }
    if (node.isObject()) {
      Map<String, Setting> all = new LinkedHashMap<>();
      node.properties().forEach(entry -> all.put(entry.getKey(), setting(entry.getValue())));
      return new Setting.Keys(all);
    }
    return plain(node.asText());
  }

  static Setting.Text plain(String text) {
    return new Setting.Text(text, text, "", false);
  }
}
