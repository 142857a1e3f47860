package org.isupgw.sip.transaction;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.ParserFactory;
import gov.nist.javax.sip.parser.RequestLineParser;
import gov.nist.javax.sip.parser.StringMsgParser;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Reads one message. JAIN-SIP parses the headers that transactions act on; the others stay text, so
 * an oddly written one that we do not need cannot fail a call, and the body stays octets.
 */
public final class SipParser extends StringMsgParser {
  private static final int MAX_HEADERS = 256;

  /** Values and parameters, each of which becomes objects of a hundred times its length. */
  private static final int MAX_ITEMS = 1024;

  private static final int ITEM_WEIGHT = 256;
  private static final Set<String> CORE =
      Set.of("via", "from", "to", "call-id", "cseq", "max-forwards", "route");
  private static final Map<String, String> LONG_NAMES =
      Map.of(
          "v", "Via",
          "f", "From",
          "t", "To",
          "i", "Call-ID",
          "m", "Contact",
          "c", "Content-Type",
          "l", "Content-Length",
          "e", "Content-Encoding",
          "k", "Supported",
          "x", "Session-Expires");

  /**
   * The outcome of parsing.
   *
   * @param message present if the message is at least whole enough to be answered
   * @param fault what is wrong with it, if anything
   */
  public record Parsed(@Nullable SipMessage message, @Nullable String fault) {}

  private final List<SipHeaders.Field> fields = new ArrayList<>();
  private @Nullable String fault;
  private int items;

  private SipParser() {}

  /** Never throws, whatever the octets. Line ends alone give neither message nor fault. */
  public static Parsed parse(byte[] octets, Flow flow) {
    return new SipParser().read(octets, flow);
  }

  /**
   * Reads a message that we wrote.
   *
   * @throws IllegalArgumentException if it is malformed
   */
  static SipMessage own(byte[] octets, Flow flow) {
    Parsed parsed = parse(octets, flow);
    SipMessage message = parsed.message();
    if (message == null || parsed.fault() != null) {
      throw new IllegalArgumentException("our message is malformed: " + parsed.fault());
    }
    return message;
  }

  /** Whether the text can stand as a Request-URI, and so also in a Route header. */
  static boolean isRequestUri(String uri) {
    try {
      new RequestLineParser("BYE " + uri + " SIP/2.0\n").parse();
      ParserFactory.createParser("Route: <" + uri + ">\n").parse();
      return true;
    } catch (ParseException | RuntimeException e) {
      return false;
    }
  }

  private Parsed read(byte[] octets, Flow flow) {
    SIPMessage core;
    try {
      core = parseSIPMessage(octets, false, false, null);
    } catch (ParseException | RuntimeException e) {
      return new Parsed(null, "no SIP start line");
    }
    if (core == null) {
      return new Parsed(null, isBlank(octets) ? null : "no SIP start line");
    }
    if (core.getTopmostVia() == null
        || core.getFrom() == null
        || core.getTo() == null
        || core.getCallId() == null
        || core.getCSeq() == null) {
      return new Parsed(null, "Via, From, To, Call-ID or CSeq is missing or unreadable");
    }
    checkStartLine(core);
    SipHeaders headers = new SipHeaders(fields);
    byte[] body = body(octets, core.getSize(), headers);
    int weight = 3 * octets.length + ITEM_WEIGHT * (fields.size() / 2 + items);
    return new Parsed(new SipMessage(core, new SipContent(headers, body), flow, weight), fault);
  }

  @Override
  protected void processHeader(
      String line, SIPMessage message, @Nullable ParseExceptionListener unused, byte[] octets) {
    int colon = line.indexOf(':');
    if (colon < 1 || fields.size() == MAX_HEADERS) {
      fault = colon < 1 ? "a header line has no name" : "more than " + MAX_HEADERS + " headers";
      return;
    }
    String written = line.substring(0, colon).trim();
    String name = LONG_NAMES.getOrDefault(written.toLowerCase(Locale.ROOT), written);
    String value = line.substring(colon + 1).trim();
    fields.add(new SipHeaders.Field(name, value));
    String known = name.toLowerCase(Locale.ROOT);
    boolean parsed = CORE.contains(known);
    if ((parsed || known.equals("record-route")) && !fits(value)) {
      fault = "more than " + MAX_ITEMS + " values and parameters in the routing headers";
    } else if (parsed) {
      try {
        message.attachHeader(CoreHeaders.parse(known, value), false);
      } catch (ParseException | RuntimeException e) {
        fault = "unreadable " + name + " header";
      }
    }
  }

  private boolean fits(String value) {
    int more = 1;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      more += c == ';' || c == ',' || c == '&' ? 1 : 0;
    }
    boolean fits = items + more <= MAX_ITEMS;
    items += fits ? more : 0;
    return fits;
  }

  @Override
  protected SIPMessage processFirstLine(
      String line, @Nullable ParseExceptionListener listener, byte[] octets) throws ParseException {
    if (!fits(line)) {
      throw new ParseException("too many parameters", 0);
    }
    return super.processFirstLine(line, listener, octets);
  }

  private void checkStartLine(SIPMessage core) {
    if (core instanceof SIPResponse response) {
      if (response.getStatusCode() < 100 || response.getStatusCode() > 699) {
        fault = "no such status code";
      }
    } else if (!((SIPRequest) core).getMethod().equals(core.getCSeq().getMethod())) {
      fault = "CSeq names another method";
    }
  }

  private byte[] body(byte[] octets, int start, SipHeaders headers) {
    if (start > octets.length || !endsWithBlankLine(octets, start)) {
      fault = "cut short within the headers";
      return new byte[0];
    }
    int present = octets.length - start;
    OptionalInt stated =
        headers.first("Content-Length").map(HeaderValue::number).orElse(OptionalInt.of(present));
    if (stated.isEmpty() || stated.getAsInt() > present) {
      fault = "the body is shorter than Content-Length";
      return new byte[0];
    }
    return Arrays.copyOfRange(octets, start, start + stated.getAsInt());
  }

  private static boolean endsWithBlankLine(byte[] octets, int end) {
    return end >= 3
        && octets[end - 1] == '\n'
        && (octets[end - 2] == '\n' || (octets[end - 2] == '\r' && octets[end - 3] == '\n'));
  }

  private static boolean isBlank(byte[] octets) {
    for (byte octet : octets) {
      if (octet != '\r' && octet != '\n' && octet != 0) {
        return false;
      }
    }
    return true;
  }
}
