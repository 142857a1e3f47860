package org.isupgw.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** Writes down all that a sound file says, whichever section reads it. */
final class Settings {
  /** As a URL has them: user:password@host, and password= among its parameters. */
  private static final Pattern SECRET_IN_URL =
      Pattern.compile("(?is)(?<=//[^/:@]{0,200}:)[^/]*(?=@)|(?<=(?:password|pwd)=).*");

  private final Document document;

  /** An alias can repeat a secret under any key. */
  private final Set<Node> secrets = Collections.newSetFromMap(new IdentityHashMap<>());

  private Settings(Document document) {
    this.document = document;
  }

  static Setting.Keys of(Document document) {
    Settings settings = new Settings(document);
    Setting.Keys first = settings.keys(document.again().root());
    // An anchor stands before the alias that shows it to be a secret.
    return settings.secrets.stream().anyMatch(secret -> secret.getAnchor() != null)
        ? settings.keys(document.again().root())
        : first;
  }

  private Setting.Keys keys(Section section) {
    Map<String, Setting> all = new LinkedHashMap<>();
    boolean headers = section.place().path().toLowerCase(Locale.ROOT).endsWith(".addheaders");
    for (String written : section.allKeys()) {
      String key = headers ? written : document.spelling(written);
      Value value = section.optional(written);
      boolean secret = Secrets.isKey(key) || (headers && isSecretHeader(key, value));
      setting(key, secret, value).ifPresent(setting -> all.put(key, setting));
    }
    return new Setting.Keys(all);
  }

  private static boolean isSecretHeader(String name, Value texts) {
    return texts.list(text -> Secrets.isHeader(name, text)).contains(true);
  }

  private Optional<Setting> setting(String key, boolean secret, Value value) {
    if (!value.isPresent()) {
      return Optional.empty();
    }
    if (value.hasKeys()) {
      return Optional.of(keys(value.section()));
    }
    if (value.node() instanceof ScalarNode scalar) {
      if (secret) {
        secrets.add(scalar);
        if (scalar.getValue().equals(Setting.MASK)) {
          document.warn(
              value.place(), "this is the mask from a version's text", "put the secret in again");
        }
      }
      return value.as(text -> text(scalar, text));
    }
    List<Setting> items = new ArrayList<>();
    for (Value item : value.items()) {
      // Nothing tells which of a hook's arguments is a token.
      boolean argument = key.equals("hook") && !items.isEmpty();
      setting(key, secret || argument, item).ifPresent(items::add);
    }
    return Optional.of(new Setting.Items(items));
  }

  private Setting text(ScalarNode scalar, String value) {
    String written = scalar.getValue().strip();
    boolean secret = secrets.contains(scalar);
    boolean masked = secret && !Variables.isOne(written);
    String shown = masked ? Setting.MASK : SECRET_IN_URL.matcher(written).replaceAll(Setting.MASK);
    return new Setting.Text(
        shown,
        value,
        document.inputs().contents(value),
        secret || SECRET_IN_URL.matcher(value).find());
  }
}
