package org.isupgw.media.mgcp;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * One message of a datagram (RFC 3435 3). Verbs and parameter names are in upper case; a message
 * without a session description has an empty one.
 */
public sealed interface MgcpMessage {
  // Parameter names (3.2.2).
  String CALL_ID = "C";
  String CONNECTION_ID = "I";
  String LOCAL_OPTIONS = "L";
  String MODE = "M";
  String RESPONSE_ACK = "K";
  String RESTART_METHOD = "RM";
  String REASON_CODE = "E";

  /** A command (3.2). */
  record Command(
      String verb, int transaction, String endpoint, Map<String, String> parameters, String sdp)
      implements MgcpMessage {
    public Command {
      parameters = Collections.unmodifiableMap(new LinkedHashMap<>(parameters));
    }

    /** A command that gets its transaction id when it is sent. */
    public static Command of(String verb, String endpoint) {
      return new Command(verb, 0, endpoint, Map.of(), "");
    }

    public Command with(String name, String value) {
      Map<String, String> more = new LinkedHashMap<>(parameters);
      more.put(name, value);
      return new Command(verb, transaction, endpoint, more, sdp);
    }

    public Command withSdp(String description) {
      return new Command(verb, transaction, endpoint, parameters, description);
    }

    public Command numbered(int id) {
      return new Command(verb, id, endpoint, parameters, sdp);
    }

    /** The value, or the empty string. */
    public String parameter(String name) {
      return parameters.getOrDefault(name, "");
    }

    public String text() {
      return write(verb + " " + transaction + " " + endpoint + " MGCP 1.0", parameters, sdp);
    }
  }

  /** A response (3.3). */
  record Response(
      int code, int transaction, String comment, Map<String, String> parameters, String sdp)
      implements MgcpMessage {
    // Return codes (2.4).
    public static final int ACKNOWLEDGEMENT = 0;
    public static final int OK = 200;
    public static final int UNKNOWN_ENDPOINT = 500;
    public static final int UNKNOWN_COMMAND = 504;
    public static final int PROTOCOL_ERROR = 510;
    public static final int UNKNOWN_CONNECTION = 515;
    public static final int UNKNOWN_CALL = 516;
    public static final int CONNECTION_LIMIT = 540;

    public Response {
      parameters = Collections.unmodifiableMap(new LinkedHashMap<>(parameters));
    }

    public static Response of(int code, int transaction, String comment) {
      return new Response(code, transaction, comment, Map.of(), "");
    }

    public boolean isProvisional() {
      return code / 100 == 1;
    }

    public boolean isSuccess() {
      return code / 100 == 2;
    }

    public boolean isTransientError() {
      return code / 100 == 4;
    }

    /** The value, or the empty string. */
    public String parameter(String name) {
      return parameters.getOrDefault(name, "");
    }

    public String text() {
      String line = String.format(Locale.ROOT, "%03d %d %s", code, transaction, comment);
      return write(line.trim(), parameters, sdp);
    }
  }

  /**
   * Text that is no message.
   *
   * @param reason in our own words; it quotes nothing of the input
   * @param transaction that of a command that can be refused, else 0
   */
  record Malformed(String reason, int transaction) implements MgcpMessage {}

  private static String write(String firstLine, Map<String, String> parameters, String sdp) {
    StringBuilder out = new StringBuilder(firstLine).append("\r\n");
    parameters.forEach((name, value) -> out.append((name + ": " + value).trim()).append("\r\n"));
    return sdp.isEmpty() ? out.toString() : out.append("\r\n").append(sdp).toString();
  }
}
