package org.isupgw.sip.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.isupgw.mapping.sip.HeaderLines;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipFramer;
import org.jspecify.annotations.Nullable;

/**
 * Reads one message (RFC 3261 7). Only the start line, the top Via, the tags, Call-ID, CSeq and
 * Content-Length are taken apart. All else stays text, so an oddly written header or URI that we do
 * not need cannot fail a call (8.2.2), and the body stays octets.
 */
public final class SipScanner {
  private static final int MAX_HEADERS = 256;

  /** Values and parameters in the routing headers, which a dialog keeps and takes apart. */
  private static final int MAX_ITEMS = 1024;

  private static final int ITEM_WEIGHT = 256;
  private static final int MAX_HOPS = 255;
  private static final String VERSION = "SIP/2.0";
  private static final Pattern ANY_VERSION = Pattern.compile("(?i)SIP/[0-9]+\\.[0-9]+");
  private static final SipStatus VERSION_NOT_SUPPORTED = new SipStatus(505);
  private static final SipStatus TOO_LARGE = new SipStatus(513);
  private static final Label NO_CALL = new Label(false, "", "", "", 0);
  private static final List<String> ECHOED = List.of("Via", "From", "To", "Call-ID", "CSeq");
  private static final List<String> ROUTING = List.of("Max-Forwards", "Route", "Record-Route");

  private final byte[] octets;
  private final Flow flow;
  private final List<SipHeaders.Field> fields = new ArrayList<>(16);
  private Scan.@Nullable Fault fault;
  private int items;

  /** Empty unless it is a request. */
  private String method = "";

  private String uri = "";
  private int status;

  private SipScanner(byte[] octets, Flow flow) {
    this.octets = octets;
    this.flow = flow;
  }

  /** Never throws, whatever the octets. */
  public static Scan scan(byte[] octets, Flow flow) {
    int start = 0;
    while (start < octets.length && (octets[start] & 0xFF) <= ' ') {
      start++;
    }
    return start == octets.length
        ? new Scan(flow, octets, NO_CALL, null, null)
        : new SipScanner(octets, flow).read(start);
  }

  /** Whether the text can stand as a Request-URI, and so also within angle brackets. */
  static boolean isUri(String text) {
    int colon = text.indexOf(':');
    boolean fits = colon > 0 && colon < text.length() - 1 && Character.isLetter(text.charAt(0));
    for (int i = 0; fits && i < text.length(); i++) {
      char c = text.charAt(i);
      fits = i < colon ? isTokenPart(c) : c > ' ' && c != 0x7F && c != '<' && c != '>';
    }
    return fits;
  }

  /** Where the next white space is, or the end. */
  static int endOfWord(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) != ' ' && text.charAt(at) != '\t') {
      at++;
    }
    return at;
  }

  private Scan read(int start) {
    int end = start;
    while (end < octets.length && octets[end] != '\n') {
      end++;
    }
    readStartLine(new String(octets, start, end - start, UTF_8).trim());
    HeaderLines lines = new HeaderLines(octets, Math.min(end + 1, octets.length));
    while (lines.advance()) {
      readHeader(lines);
    }
    SipHeaders headers = new SipHeaders(fields);
    SipContent content = new SipContent(headers, body(lines, headers));
    int weight = 3 * octets.length + ITEM_WEIGHT * (fields.size() / 2 + items);
    SipMessage message = new SipMessage(method, uri, status, content, flow, weight);
    check(message);
    boolean usable = fault == null || (message.isRequest() && !message.via.equals(TopVia.NONE));
    return new Scan(
        flow, octets, message.label(message.isRequest()), usable ? message : null, fault);
  }

  private void readStartLine(String line) {
    count(line);
    String first = line.substring(0, endOfWord(line, 0));
    String rest = line.substring(first.length()).trim();
    int code = HeaderValue.number(rest.substring(0, endOfWord(rest, 0))).orElse(-1);
    if (first.equalsIgnoreCase(VERSION)) {
      status = code;
      if (code < 100 || code > 699) {
        bad("no such status code");
      }
    } else if (code >= 0 || !isToken(first)) {
      // It may be a damaged response, which must not be answered.
      bad("no SIP start line");
    } else {
      method = first;
      readTarget(rest);
    }
  }

  /** The Request-URI and the version. */
  private void readTarget(String text) {
    int space = Math.max(text.lastIndexOf(' '), text.lastIndexOf('\t'));
    String version = text.substring(space + 1);
    uri = text.substring(0, Math.max(space, 0)).trim();
    if (!version.equalsIgnoreCase(VERSION)) {
      if (ANY_VERSION.matcher(version).matches()) {
        refuse(VERSION_NOT_SUPPORTED, "the SIP version is not 2.0");
      }
      bad("the request line names no SIP version");
    } else if (!isUri(uri)) {
      bad("unreadable Request-URI");
    }
  }

  private void readHeader(HeaderLines line) {
    String name = line.name();
    if (name.isEmpty()) {
      // To drop a response for this would help nobody: its sender never learns why.
      if (!method.isEmpty()) {
        bad("a header line has no name");
      }
      return;
    }
    boolean echoed = isAmong(ECHOED, name);
    if (fields.size() >= MAX_HEADERS) {
      bad("more than " + MAX_HEADERS + " headers");
      if (!echoed) {
        return;
      }
    }
    // A part of a Via could send the refusal to the wrong port.
    if (!line.isCutShort() || !name.equalsIgnoreCase("Via")) {
      String value = line.value();
      fields.add(new SipHeaders.Field(name, value));
      if (echoed || isAmong(ROUTING, name)) {
        count(value);
      }
    }
  }

  private void count(String value) {
    items++;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      items += c == ';' || c == ',' || c == '&' ? 1 : 0;
    }
    if (items > MAX_ITEMS) {
      bad("more than " + MAX_ITEMS + " values and parameters in the routing headers");
    }
  }

  /** RFC 3261 18.3. */
  private byte[] body(HeaderLines lines, SipHeaders headers) {
    int start = lines.bodyStart();
    int present = octets.length - start;
    int stated = headers.first("Content-Length").map(SipFramer::bodyLength).orElse(present);
    if (flow.transport().isReliable() && start + stated > SipFramer.MAX_MESSAGE) {
      fault = null;
      refuse(TOO_LARGE, "a message is longer than " + SipFramer.MAX_MESSAGE + " octets");
    } else if (!lines.isWhole()) {
      bad("cut short within the headers");
    } else if (stated < 0) {
      bad("unreadable Content-Length header");
    } else if (stated > present) {
      bad("the body is shorter than Content-Length");
    } else {
      return Arrays.copyOfRange(octets, start, start + stated);
    }
    return new byte[0];
  }

  /** The headers that every message needs (RFC 3261 8.1.1). */
  private void check(SipMessage message) {
    SipHeaders headers = message.headers();
    need("Via", headers, message.via.isReadable());
    need("From", headers, isAddress(headers.first("From").orElse(""), message));
    need("To", headers, isAddress(headers.first("To").orElse(""), message));
    need("Call-ID", headers, !message.callId().isEmpty());
    need("CSeq", headers, message.sequence() >= 0 && isToken(message.sequenceMethod));
    if (message.isRequest() && !method.equals(message.sequenceMethod)) {
      bad("CSeq names another method");
    }
    if (method.equals("INVITE")) {
      int hops = HeaderValue.number(headers.first("Max-Forwards").orElse("0")).orElse(-1);
      need("Max-Forwards", headers, hops >= 0 && hops <= MAX_HOPS);
    }
  }

  private void need(String name, SipHeaders headers, boolean readable) {
    if (!readable) {
      bad((headers.first(name).isPresent() ? "unreadable " : "no ") + name + " header");
    }
  }

  /** The URI is not our concern. But with an open bracket nobody can tell where the tag is. */
  private static boolean isAddress(String value, SipMessage message) {
    boolean open = value.indexOf('<') >= 0 && value.indexOf('>') < 0 && !value.endsWith("\"");
    return !value.isEmpty() && (!message.isRequest() || (!open && !value.startsWith(";")));
  }

  private void bad(String reason) {
    refuse(SipStatus.BAD_REQUEST, reason);
  }

  /** The first fault stands, since later ones often follow from it. */
  private void refuse(SipStatus with, String reason) {
    if (fault == null) {
      fault = new Scan.Fault(with, reason);
    }
  }

  private static boolean isAmong(List<String> names, String name) {
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).equalsIgnoreCase(name)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isToken(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!isTokenPart(text.charAt(i))) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** RFC 3261 25.1. */
  private static boolean isTokenPart(char c) {
    return (c < 0x80 && Character.isLetterOrDigit(c)) || "-.!%*_+`'~".indexOf(c) >= 0;
  }
}
