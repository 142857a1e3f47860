package org.isupgw.media.mgcp;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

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
  String RESTART_DELAY = "RD";
  String CONNECTION_PARAMETERS = "P";
  String REASON_CODE = "E";
  String SPECIFIC_ENDPOINT = "Z";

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
    public static final int TRANSIENT_ERROR = 400;
    public static final int UNKNOWN_ENDPOINT = 500;
    public static final int ENDPOINT_NOT_READY = 501;
    public static final int UNKNOWN_COMMAND = 504;
    public static final int PROTOCOL_ERROR = 510;
    public static final int NO_ANNOUNCEMENT = 514;
    public static final int UNKNOWN_CONNECTION = 515;
    public static final int UNKNOWN_CALL = 516;
    public static final int UNSUPPORTED_MODE = 517;
    public static final int UNKNOWN_RESTART_METHOD = 536;
    public static final int CONNECTION_LIMIT = 540;

    private static final Set<Integer> GONE =
        Set.of(UNKNOWN_ENDPOINT, ENDPOINT_NOT_READY, UNKNOWN_CONNECTION, UNKNOWN_CALL);

    /** An unknown or unsupported command, extension, event, signal, package, option or value. */
    private static final Set<Integer> UNSUPPORTED =
        Set.of(504, 507, 510, 511, 512, 513, 518, 522, 525, 532, 539, 541);

    /** An unsupported or faulty description, option or value, or no codec in common. */
    private static final Set<Integer> OF_FORMATS =
        Set.of(505, 506, 507, 509, 510, 524, 532, 534, 539, 541);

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

    /** Whether the connection that the command named is not there. */
    boolean saysGone() {
      return GONE.contains(code);
    }

    boolean saysNoEndpoint() {
      return code == UNKNOWN_ENDPOINT || code == ENDPOINT_NOT_READY;
    }

    /** Whether the same command would always be refused. */
    boolean saysUnsupported() {
      return UNSUPPORTED.contains(code);
    }

    boolean mayBeOfFormats() {
      return OF_FORMATS.contains(code);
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
