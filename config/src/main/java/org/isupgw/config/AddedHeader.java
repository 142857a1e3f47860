package org.isupgw.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A header that is added to our INVITEs. It is taken apart when it is read, so nothing that is put
 * in later can be taken for a placeholder.
 *
 * @param texts what stands before, between and after the placeholders
 */
public record AddedHeader(String name, List<String> texts, List<Placeholder> placeholders) {
  private static final int LONGEST = 1024;
  private static final Pattern BRACES = Pattern.compile("\\{(\\{[\\w.-]+})}|\\{ *([\\w.-]+) *}");

  /** A value from the call. */
  public enum Placeholder {
    CALLING("calling"),
    CALLED("called"),
    REDIRECTING("redirecting"),
    ORIGINAL_CALLED("originalCalled"),
    TRUNK_GROUP("trunkGroup"),
    CIC("cic"),
    PEER("peer"),
    NODE("node"),
    CALL_ID("callId"),
    ID("id");

    /** As the field of the call record is called. */
    private final String word;

    Placeholder(String word) {
      this.word = word;
    }
  }

  public AddedHeader {
    texts = List.copyOf(texts);
    placeholders = List.copyOf(placeholders);
  }

  /** Empty if the call lacks one of the values. */
  public Optional<String> value(Function<Placeholder, Optional<String>> values) {
    StringBuilder value = new StringBuilder(texts.get(0));
    for (int i = 0; i < placeholders.size(); i++) {
      Optional<String> next = values.apply(placeholders.get(i));
      if (next.isEmpty()) {
        return Optional.empty();
      }
      value.append(next.get()).append(texts.get(i + 1));
    }
    return Optional.of(value.toString());
  }

  /** Whether a header is one that an operator could add, and looks like a secret. */
  public static boolean isSecret(String name, String text) {
    return Secrets.isHeader(name, text) && !HeaderKeys.isOwned(name);
  }

  /** The text may be a secret. */
  @Override
  public String toString() {
    return "AddedHeader[name=" + name + "]";
  }

  /** The first placeholder that the text writes like an environment variable. */
  static Optional<String> asVariable(String written) {
    return Arrays.stream(Placeholder.values())
        .map(known -> "{" + known.word + "}")
        .filter(braced -> written.replace("$${", "").contains("$" + braced))
        .findFirst();
  }

  /** No error quotes the text of a header that may be a secret. */
  static AddedHeader parse(String name, String text) throws BadValue {
    if (text.length() > LONGEST) {
      throw new BadValue("the text is too long", "keep to " + LONGEST + " characters");
    } else if (text.chars().anyMatch(Character::isISOControl)) {
      throw new BadValue(
          "the text holds a line break or another control character",
          "write it on one line, and give a list for several headers of this name");
    }
    for (Placeholder known : Placeholder.values()) {
      if (Pattern.compile("\\{" + known.word + "\\b(?![\\w.-]* *})").matcher(text).find()) {
        throw new BadValue("{" + known.word + " is not closed", "write {" + known.word + "}");
      }
    }
    List<String> texts = new ArrayList<>();
    List<Placeholder> placeholders = new ArrayList<>();
    StringBuilder fixed = new StringBuilder();
    Matcher braces = BRACES.matcher(text);
    while (braces.find()) {
      braces.appendReplacement(fixed, braces.group(1) != null ? "$1" : "");
      if (braces.group(2) != null) {
        boolean secret = Secrets.isHeader(name, text) || Secrets.mayBeWithin(text);
        placeholders.add(placeholder(braces.group(2), secret));
        texts.add(fixed.toString());
        fixed.setLength(0);
      }
    }
    texts.add(braces.appendTail(fixed).toString());
    return new AddedHeader(name, texts, placeholders);
  }

  private static Placeholder placeholder(String word, boolean secret) throws BadValue {
    String joined = word.replaceAll("[_.-]", "");
    for (Placeholder known : Placeholder.values()) {
      if (known.word.equalsIgnoreCase(joined)) {
        return known;
      }
    }
    List<String> words = Arrays.stream(Placeholder.values()).map(known -> known.word).toList();
    // The word nearest to "caller" names the other party.
    String mend = Spelling.suggest(joined.equalsIgnoreCase("caller") ? "calling" : word, words);
    throw new BadValue(
        (secret ? "a word in braces" : "{" + BadValue.shorten(word) + "}")
            + " is not a value of a call",
        mend + " (double braces, as in {{text}}, stand for single ones)");
  }
}
