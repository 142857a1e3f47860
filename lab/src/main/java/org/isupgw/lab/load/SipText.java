package org.isupgw.lab.load;

import java.util.ArrayList;
import java.util.List;

/** The few parts of a SIP message that a user agent needs, read in one pass and not checked. */
final class SipText {
  static final String NO_BODY = "Content-Length: 0\r\n\r\n";

  String startLine = "";

  /** 0 in a request. */
  int status;

  String from = "";
  String to = "";
  String callId = "";
  String cseq = "";
  String contact = "";
  boolean retryAfter;
  boolean hasBody;

  /** Whole header lines. */
  String vias = "";

  private String recordRoutes = "";

  SipText(String text) {
    int end = text.indexOf('\r');
    if (end < 0) {
      return;
    }
    startLine = text.substring(0, end);
    if (startLine.startsWith("SIP/2.0 ") && end >= 11) {
      for (int i = 8; i < 11; i++) {
        status = status * 10 + Character.digit(text.charAt(i), 10);
      }
    }
    int start = end + 2;
    for (end = text.indexOf('\r', start); end > start; end = text.indexOf('\r', start)) {
      int colon = text.indexOf(':', start);
      if (colon > start && colon < end) {
        header(text, start, colon, end);
      }
      start = end + 2;
    }
    hasBody = start + 2 < text.length();
  }

  private void header(String text, int start, int colon, int end) {
    if (is(text, start, colon, "Via", 'v')) {
      vias += text.substring(start, end) + "\r\n";
    } else if (is(text, start, colon, "From", 'f')) {
      from = text.substring(colon + 1, end).strip();
    } else if (is(text, start, colon, "To", 't')) {
      to = text.substring(colon + 1, end).strip();
    } else if (is(text, start, colon, "Call-ID", 'i')) {
      callId = text.substring(colon + 1, end).strip();
    } else if (is(text, start, colon, "CSeq", ':')) {
      cseq = text.substring(colon + 1, end).strip();
    } else if (is(text, start, colon, "Contact", 'm')) {
      contact = text.substring(colon + 1, end).strip();
    } else if (is(text, start, colon, "Record-Route", ':')) {
      recordRoutes += text.substring(start, end) + "\r\n";
    } else if (is(text, start, colon, "Retry-After", ':')) {
      retryAfter = true;
    }
  }

  private static boolean is(String text, int start, int colon, String name, char compact) {
    return colon - start == 1
        ? Character.toLowerCase(text.charAt(start)) == compact
        : colon - start == name.length() && text.regionMatches(true, start, name, 0, name.length());
  }

  /** Of a request, or of the request that a response is to. */
  String method() {
    return cseq.substring(cseq.lastIndexOf(' ') + 1);
  }

  boolean inDialog() {
    return to.contains(";tag=");
  }

  /** A response to this request; {@code rest} is the further headers and the body. */
  String response(String statusAndReason, String rest) {
    return "SIP/2.0 "
        + statusAndReason
        + "\r\n"
        + vias
        + recordRoutes
        + "From: "
        + from
        + "\r\nTo: "
        + taggedTo()
        + "\r\nCall-ID: "
        + callId
        + "\r\nCSeq: "
        + cseq
        + "\r\n"
        + rest;
  }

  String taggedTo() {
    return inDialog() ? to : to + ";tag=called";
  }

  /** The Route headers of the dialog that this message begins (RFC 3261 12.1). */
  String routes() {
    if (recordRoutes.isEmpty()) {
      return "";
    }
    List<String> routes = new ArrayList<>();
    for (int at = recordRoutes.indexOf('<'); at >= 0; at = recordRoutes.indexOf('<', at + 1)) {
      String route = "Route: <" + uri(recordRoutes.substring(at)) + ">\r\n";
      routes.add(status == 0 ? routes.size() : 0, route);
    }
    return String.join("", routes);
  }

  static String uri(String address) {
    int open = address.indexOf('<');
    int end = address.indexOf(open < 0 ? ';' : '>', open + 1);
    return address.substring(open + 1, end < 0 ? address.length() : end);
  }
}
