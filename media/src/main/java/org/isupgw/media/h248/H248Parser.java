package org.isupgw.media.h248;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the text encoding (RFC 3525 Annex B) into a tree. Bad input gives a message with a fault.
 */
public final class H248Parser {
  public static final int MAX_MESSAGE = 32_768;
  static final int MAX_DEPTH = 24;
  static final int MAX_PARTS = 64;

  private static final Pattern HEADER = Pattern.compile("(?i)(?:MEGACO|!)/([0-9]{1,2})");
  private static final String DELIMITERS = ";[]{}:,#<>=\"";
  private static final List<Token> PARTS =
      List.of(Token.TRANSACTION, Token.REPLY, Token.PENDING, Token.RESPONSE_ACK, Token.ERROR);

  private final String text;
  private final List<Item> parts = new ArrayList<>();
  private int at;
  private int version;
  private String sender = "";
  private long request = -1;

  private static final class Syntax extends Exception {
    private static final long serialVersionUID = 1;

    Syntax(String reason) {
      super(reason, null, false, false);
    }
  }

  private H248Parser(String text) {
    this.text = text;
  }

  public static H248Message parse(byte[] octets) {
    if (octets.length > MAX_MESSAGE) {
      String reason = "longer than " + MAX_MESSAGE + " octets";
      return new H248Message(0, "", List.of(), new H248Message.Fault(reason, -1));
    }
    // Some gateways send the terminator of their C string too.
    int length = octets.length;
    while (length > 0 && octets[length - 1] == 0) {
      length--;
    }
    return new H248Parser(new String(octets, 0, length, ISO_8859_1)).message();
  }

  private H248Message message() {
    try {
      header();
      do {
        parts.add(part());
        request = -1;
      } while (next() >= 0);
      return new H248Message(version, sender, parts, null);
    } catch (Syntax e) {
      String reason = e.getMessage() + " at octet " + at;
      return new H248Message(version, sender, parts, new H248Message.Fault(reason, request));
    }
  }

  private void header() throws Syntax {
    String first = word();
    if (Token.AUTHENTICATION.matches(first) && take('=')) {
      value();
      first = word();
    }
    Matcher header = HEADER.matcher(first);
    if (!header.matches()) {
      throw new Syntax("no MEGACO header");
    }
    sender = value();
    if (sender.equalsIgnoreCase("MTP") && take('{')) {
      sender += "{" + upTo('}');
    }
    version = Integer.parseInt(header.group(1));
  }

  private Item part() throws Syntax {
    if (parts.size() == MAX_PARTS) {
      throw new Syntax("more than " + MAX_PARTS + " transactions");
    }
    Item head = head();
    if (PARTS.stream().noneMatch(token -> token.matches(head.name()))) {
      throw new Syntax("no transaction");
    }
    if (head.number() < 0 && !head.is(Token.RESPONSE_ACK)) {
      throw new Syntax("no transaction id");
    }
    request = head.is(Token.TRANSACTION) ? head.number() : -1;
    if (!take('{')) {
      throw new Syntax("no opening brace");
    }
    return body(head, 1);
  }

  private Item item(Item parent, int depth) throws Syntax {
    Item head = head();
    if (!take('{')) {
      return head;
    }
    // Elsewhere "L" and "R" may be the names of a package's parameters.
    boolean sdp =
        (head.is(Token.LOCAL) || head.is(Token.REMOTE))
            && (parent.is(Token.MEDIA) || parent.is(Token.STREAM));
    return sdp || head.is(Token.DIGIT_MAP) ? head.withOctets(octets()) : body(head, depth + 1);
  }

  private Item head() throws Syntax {
    if (next() == '"') {
      return Item.of(value());
    }
    String name = word();
    if (take(':')) {
      // That was the time stamp of an observed event.
      name = word();
    }
    if (take('=') || take('>') || take('<') || take('#')) {
      return Item.of(name, next() == '{' ? "" : value());
    }
    return Item.of(name, next() == '[' ? value() : "");
  }

  private Item body(Item head, int depth) throws Syntax {
    if (depth > MAX_DEPTH) {
      throw new Syntax("nested deeper than " + MAX_DEPTH);
    }
    List<Item> items = new ArrayList<>();
    if (next() != '}') {
      do {
        items.add(item(head, depth));
      } while (take(','));
    }
    if (!take('}')) {
      throw new Syntax("no comma or closing brace");
    }
    return head.with(items);
  }

  /** A word, a quoted string, a list or an address, with any ":port" after it. */
  private String value() throws Syntax {
    int first = next();
    int start = at;
    if (take('"')) {
      upTo('"');
    } else if (first == '[') {
      list();
    } else if (take('<')) {
      upTo('>');
    } else {
      word();
    }
    while (at < text.length() && text.charAt(at) == ':') {
      at++;
      word();
    }
    return text.substring(start, at);
  }

  private void list() throws Syntax {
    at++;
    while (!take(']')) {
      if (take('"')) {
        upTo('"');
      } else if (!take(',') && !take(':')) {
        word();
      }
    }
  }

  private String octets() throws Syntax {
    int start = at;
    do {
      upTo('}');
    } while (text.charAt(at - 2) == '\\');
    return text.substring(start, at - 1).replace("\\}", "}").stripLeading();
  }

  private String upTo(char closing) throws Syntax {
    int end = text.indexOf(closing, at);
    if (end < 0) {
      throw new Syntax("no closing " + (closing == '"' ? "quote" : "bracket"));
    }
    String taken = text.substring(at, end + 1);
    at = end + 1;
    return taken;
  }

  private String word() throws Syntax {
    next();
    int start = at;
    while (at < text.length() && isSafe(text.charAt(at))) {
      at++;
    }
    if (at == start) {
      throw new Syntax(at == text.length() ? "the message ends early" : "no name or value");
    }
    return text.substring(start, at);
  }

  private static boolean isSafe(char c) {
    return c > ' ' && c <= '~' && DELIMITERS.indexOf(c) < 0;
  }

  private boolean take(char wanted) {
    boolean there = next() == wanted;
    at += there ? 1 : 0;
    return there;
  }

  /** Skips white space and comments, and shows the next character, or -1 at the end. */
  private int next() {
    boolean comment = false;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '\r' || c == '\n' || c == ';') {
        comment = c == ';';
      } else if (!comment && c != ' ' && c != '\t') {
        return c;
      }
    }
    return -1;
  }
}
