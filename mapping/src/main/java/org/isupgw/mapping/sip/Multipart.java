package org.isupgw.mapping.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits and builds multipart bodies (RFC 2046 5.1.1) without changing an octet of their parts. The
 * strings in here are ISO 8859-1, which has one character for each octet.
 */
public final class Multipart {
  /** The most parts in one body, nested ones and their containers included. */
  public static final int MAX_PARTS = 32;

  private static final int MAX_HEADERS = 512;
  private static final String CRLF = "\r\n";
  private static final String CONTENT_TYPE = "Content-Type";

  /** A body that cannot be split. The message says why, and quotes nothing from the body. */
  public static final class Malformed extends Exception {
    private static final long serialVersionUID = 1L;

    private Malformed(String reason) {
      super(reason, null, false, false);
    }
  }

  private final List<SipContent> leaves = new ArrayList<>();
  private int parts;

  private Multipart() {}

  /**
   * The parts of a message's body in their order, with nested multiparts opened. A body that is not
   * multipart is the one part, under the message's Content- headers. An empty body has no parts.
   */
  public static List<SipContent> split(SipContent message) throws Malformed {
    if (message.body().length == 0) {
      return List.of();
    }
    List<SipHeaders.Field> describing =
        message.headers().without("Content-Length").fields().stream()
            .filter(field -> field.name().toLowerCase(Locale.ROOT).startsWith("content-"))
            .toList();
    Multipart body = new Multipart();
    body.add(new SipContent(new SipHeaders(describing), message.body()));
    return List.copyOf(body.leaves);
  }

  /** The headers and body that carry these parts: multipart/mixed only if there are several. */
  public static SipContent build(List<SipContent> parts) {
    if (parts.size() < 2) {
      return parts.isEmpty() ? SipContent.EMPTY : parts.get(0);
    }
    List<String> texts = parts.stream().map(Multipart::write).toList();
    String boundary = boundaryOutside(String.join(CRLF, texts));
    StringBuilder body = new StringBuilder();
    texts.forEach(text -> body.append("--" + boundary + CRLF).append(text).append(CRLF));
    body.append("--" + boundary + "--" + CRLF);
    return new SipContent(
        SipHeaders.of("MIME-Version", "1.0")
            .with(CONTENT_TYPE, "multipart/mixed;boundary=" + boundary),
        body.toString().getBytes(ISO_8859_1));
  }

  /** The type in lower case and without its parameters; text/plain if none is given. */
  public static String mediaType(SipContent part) {
    return mediaType(part.headers().first(CONTENT_TYPE).orElse("text/plain"));
  }

  /** The same of a Content-Type, or of one value of Accept. */
  public static String mediaType(String value) {
    return HeaderValue.parse(value)
        .value()
        .replace(" ", "")
        .replace("\t", "")
        .toLowerCase(Locale.ROOT);
  }

  /** The Content-Type with its parameters. */
  public static HeaderValue contentType(SipContent part) {
    return HeaderValue.parse(part.headers().first(CONTENT_TYPE).orElse("text/plain"));
  }

  /** Reads header lines, an empty line and a body: a part, or a message after its first line. */
  public static SipContent parse(byte[] octets) throws Malformed {
    List<SipHeaders.Field> fields = new ArrayList<>();
    HeaderLines lines = new HeaderLines(octets, 0);
    while (lines.advance()) {
      String name = lines.name();
      if (name.isEmpty()) {
        throw new Malformed("a header line has no name and colon");
      }
      if (fields.size() == MAX_HEADERS) {
        throw new Malformed("there are more than " + MAX_HEADERS + " header lines");
      }
      fields.add(new SipHeaders.Field(name, lines.value()));
    }
    return new SipContent(
        new SipHeaders(fields), Arrays.copyOfRange(octets, lines.bodyStart(), octets.length));
  }

  private void add(SipContent part) throws Malformed {
    if (!mediaType(part).startsWith("multipart/")) {
      leaves.add(part);
      return;
    }
    String boundary = contentType(part).parameter("boundary").orElse("");
    if (boundary.isEmpty()) {
      throw new Malformed("the multipart type names no boundary");
    }
    open(new String(part.body(), ISO_8859_1), Pattern.quote("--" + boundary));
  }

  private void open(String body, String dashBoundary) throws Malformed {
    Matcher first = Pattern.compile("(?:\\A|\n)" + dashBoundary + "[ \t]*+(\r?\n)").matcher(body);
    if (!first.find()) {
      throw new Malformed("the multipart body lacks its boundary");
    }
    // Some senders end lines with LF alone. Taking either at each delimiter would cut a final 0d.
    String newline = first.group(1);
    Matcher delimiter =
        Pattern.compile(newline + dashBoundary + "(?:(--)|[ \t]*+" + newline + ")").matcher(body);
    int start = first.end();
    do {
      if (!delimiter.find(start)) {
        throw new Malformed("the multipart body has no closing boundary");
      }
      if (++parts > MAX_PARTS) {
        throw new Malformed("the multipart body has more than " + MAX_PARTS + " parts");
      }
      add(parse(body.substring(start, delimiter.start()).getBytes(ISO_8859_1)));
      start = delimiter.end();
    } while (delimiter.group(1) == null);
  }

  private static String write(SipContent part) {
    StringBuilder head = new StringBuilder();
    part.headers().fields().forEach(f -> head.append(f.name() + ": " + f.value() + CRLF));
    return new String((head + CRLF).getBytes(UTF_8), ISO_8859_1)
        + new String(part.body(), ISO_8859_1);
  }

  private static String boundaryOutside(String text) {
    int number = 1;
    while (text.contains("isupgw-" + number)) {
      number++;
    }
    return "isupgw-" + number;
  }
}
