package org.isupgw.config;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * The characters that the nodes came from. They show where YAML has taken a part of a value for
 * something else: a tag, an anchor, a comment or the comma between two keys.
 */
final class YamlSource {
  private static final String QUOTE = "put single quotes around the whole value";
  private static final int REACH = 400;

  /** A tag that only says what the value is anyway, with a value after it. */
  private static final Pattern HARMLESS_TAG =
      Pattern.compile("(?s)(&\\S+\\s+)?!!(str|int|float|bool)\\s+(&\\S+\\s+)?[^&\\s].*");

  private static final Pattern TAG = Pattern.compile("(?s)(&\\S+\\s+)?!.*");
  private static final Pattern DIAL_STRING = Pattern.compile(" +#[0-9*#][^ ]*");
  private static final Pattern CLOSE_COMMENT = Pattern.compile(" +#([^ ].*)?");
  private static final Pattern NEXT_KEY = Pattern.compile(",(\\s.*|[\"']?\\w+[\"']? *:.*)?");

  /** The brace that was meant to close the mapping has ended up in a comment. */
  private static final Pattern CLOSED_EARLY = Pattern.compile("[ ,]*}[]}, ]*#[^{]*}[]}, ]*");

  /** The parser counts code points. */
  private final int[] text;

  private final Set<Node> aliased = Collections.newSetFromMap(new IdentityHashMap<>());

  YamlSource(String text, Node root) {
    this.text = text.codePoints().toArray();
    Set<Node> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Node> waiting = new ArrayDeque<>();
    for (Node node = root; node != null; node = waiting.poll()) {
      if (node.getAnchor() != null && !seen.add(node)) {
        aliased.add(node);
      } else if (node instanceof MappingNode mapping) {
        mapping
            .getValue()
            .forEach(t -> Collections.addAll(waiting, t.getKeyNode(), t.getValueNode()));
      } else if (node instanceof SequenceNode list) {
        waiting.addAll(list.getValue());
      }
    }
  }

  /** Reports a value that is not what was written. No message shows any of it. */
  void check(String key, Node node, Place place) {
    boolean secret = Secrets.isKey(key);
    if (hasBadTag(node)) {
      place.error("a value that starts with ! is a tag in YAML, and would be lost", QUOTE);
    } else if (node instanceof ScalarNode scalar) {
      if (scalar.getAnchor() != null && !aliased.contains(scalar)) {
        String problem =
            "a value that starts with & is an anchor in YAML, and nothing refers to it";
        if (secret || scalar.getValue().isEmpty()) {
          place.error(problem, QUOTE);
        } else {
          place.warn(problem, QUOTE + ", or remove the anchor");
        }
      } else if (secret && scalar.isPlain() && CLOSED_EARLY.matcher(after(scalar)).matches()) {
        place.error("inside { }, a brace ends a value, so this one would be cut", QUOTE);
      } else if (scalar.getValue().isEmpty()) {
        checkEmpty(scalar, secret, place);
      } else if (scalar.isPlain() && secret) {
        checkSecret(scalar, place);
      } else if (scalar.isPlain()
          && key.equals(Section.DESCRIPTION)
          && after(scalar).matches(" #[^ ].*")) {
        place.warn("all from the # on is a comment", QUOTE + ", or a space after the #");
      }
    }
  }

  /** A tag or an anchor before a key is a value's tail that follows a comma. */
  void checkKey(ScalarNode key, Node mapping, Place place) {
    boolean anchor = key.getAnchor() != null && !aliased.contains(key);
    if (hasBadTag(key) || (anchor && followsSecret(key, mapping))) {
      place.error(
          "YAML takes a word that starts with ! or & for a tag or an anchor, and drops it", QUOTE);
    }
  }

  boolean hasBadTag(Node node) {
    if (!(node instanceof ScalarNode)) {
      return !node.getTag().equals(Tag.MAP) && !node.getTag().equals(Tag.SEQ);
    }
    int start = node.getStartMark().getIndex();
    if (start == text.length || (text[start] != '!' && text[start] != '&')) {
      return false;
    }
    String written = slice(start, Math.min(node.getEndMark().getIndex(), start + REACH));
    return TAG.matcher(written).matches() && !HARMLESS_TAG.matcher(written).matches();
  }

  /** Whether a secret may stand before this node, on its line or in the mapping that it is in. */
  boolean followsSecret(Node node, Node mapping) {
    int at = node.getStartMark().getIndex();
    int from = Math.min(at - node.getStartMark().getColumn(), mapping.getStartMark().getIndex());
    return Secrets.mayBeNear(slice(Math.max(from, at - 10 * REACH), at));
  }

  private void checkEmpty(ScalarNode scalar, boolean secret, Place place) {
    ScalarStyle style = scalar.getScalarStyle();
    String rest = scalar.isPlain() ? after(scalar) : "";
    String comment = "a value that starts with # is a comment in YAML, so this key has no value";
    if (style == ScalarStyle.LITERAL || style == ScalarStyle.FOLDED) {
      place.error("a value that starts with | or > opens a block in YAML, and it is empty", QUOTE);
    } else if (DIAL_STRING.matcher(rest).matches()
        || (secret && CLOSE_COMMENT.matcher(rest).matches())) {
      place.error(comment, QUOTE);
    } else if (secret ? rest.matches(" +#.*") : rest.matches(" #[^ ]+")) {
      place.warn(comment, QUOTE + ", or remove the key");
    } else if (secret && rest.matches(" *,[^ ].*")) {
      place.error("inside { }, a comma ends a value, so this key has none", QUOTE);
    }
  }

  private void checkSecret(ScalarNode scalar, Place place) {
    String rest = after(scalar);
    if (scalar.getTag().equals(Tag.NULL)) {
      place.warn("YAML reads this word as no value at all", QUOTE + ", or remove the key");
    } else if (scalar.getAnchor() == null
        && scalar.getStartMark().getLine() != scalar.getEndMark().getLine()) {
      place.error("the value runs on into the next line", "check the indentation and the colons");
    } else if (rest.strip().startsWith(",") && !NEXT_KEY.matcher(rest.strip()).matches()) {
      place.error("inside { }, a comma ends a value, so this one would be cut", QUOTE);
    } else if (rest.matches(" *, *[}#].*")) {
      place.warn("inside { }, a comma ends a value, so it is no part of this one", QUOTE);
    } else if (!Variables.isOne(scalar.getValue())
        && (rest.startsWith(" #") || CLOSE_COMMENT.matcher(rest).matches())) {
      place.warn(
          "all from the # on is a comment, and no part of the value",
          "put single quotes around the value");
    }
  }

  /** The rest of the line on which the node ends. */
  private String after(Node node) {
    int from = node.getEndMark().getIndex();
    int to = from;
    while (to < text.length && to < from + REACH && text[to] != '\n') {
      to++;
    }
    return slice(from, to);
  }

  private String slice(int from, int to) {
    return new String(text, from, to - from);
  }
}
