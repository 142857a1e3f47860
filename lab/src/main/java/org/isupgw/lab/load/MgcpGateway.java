package org.isupgw.lab.load;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** A trunking gateway (RFC 3435) with one connection to an endpoint, and no sound. */
final class MgcpGateway {
  private static final String FIGURES = "P: PS=10, OS=1600, PR=10, OR=1600, PL=0, JI=1, LA=1\r\n";

  private record Connection(String callId, String id) {
    boolean meantBy(String command) {
      String call = parameter(command, "\nC:");
      String connection = parameter(command, "\nI:");
      return (call.isEmpty() || call.equalsIgnoreCase(callId))
          && (connection.isEmpty() || connection.equalsIgnoreCase(id));
    }
  }

  private final String sdp;
  private final Map<String, Connection> connections = new HashMap<>();
  private final Recent recent = new Recent();
  private int lastConnection;

  MgcpGateway(String sdp) {
    this.sdp = sdp;
  }

  int connections() {
    return connections.size();
  }

  void receive(String datagram, Consumer<String> reply) {
    int from = 0;
    // 3.5.5: a line with a dot parts the messages of one datagram.
    for (int dot = datagram.indexOf("\n."); dot >= 0; dot = datagram.indexOf("\n.", from)) {
      command(datagram.substring(from, dot + 1).stripLeading(), reply);
      from = dot + 2;
    }
    command(datagram.substring(from).stripLeading(), reply);
  }

  private void command(String text, Consumer<String> reply) {
    int verb = text.indexOf(' ');
    int transaction = text.indexOf(' ', verb + 1);
    int endpoint = text.indexOf(' ', transaction + 1);
    if (verb != 4 || transaction < 0 || endpoint < 0) {
      return;
    }
    String key = text.substring(0, endpoint);
    String response = recent.get(key);
    if (response == null) {
      response =
          carryOut(
              text.substring(0, verb),
              text.substring(verb, transaction),
              text.substring(transaction + 1, endpoint),
              text);
      recent.put(key, response);
    }
    reply.accept(response);
  }

  /** {@code number} is the transaction's, after a space. */
  private String carryOut(String verb, String number, String endpoint, String text) {
    Connection standing = connections.get(endpoint);
    boolean meant = standing != null && standing.meantBy(text);
    return switch (verb) {
      case "CRCX" ->
          standing == null ? create(number, endpoint, text) : "540" + number + " In use\r\n";
      case "MDCX" -> meant ? "200" + number + " OK\r\n" : "515" + number + " No connection\r\n";
      case "DLCX" -> {
        if (meant) {
          connections.remove(endpoint);
          yield "250" + number + " OK\r\n" + FIGURES;
        }
        yield parameter(text, "\nI:").isEmpty()
            ? "200" + number + " OK\r\n"
            : "515" + number + " No connection\r\n";
      }
      case "AUEP" ->
          parameter(text, "\nF:").equals("I")
              ? "200" + number + " OK\r\nI: " + (standing == null ? "" : standing.id()) + "\r\n"
              : "200" + number + " OK\r\n";
      case "RQNT", "EPCF" -> "200" + number + " OK\r\n";
      default -> "504" + number + " Unknown command\r\n";
    };
  }

  private String create(String number, String endpoint, String text) {
    String id = Integer.toHexString(++lastConnection);
    connections.put(endpoint, new Connection(parameter(text, "\nC:"), id));
    return "200" + number + " OK\r\nI: " + id + "\r\n\r\n" + sdp;
  }

  private static String parameter(String text, String start) {
    int at = text.indexOf(start);
    if (at < 0) {
      return "";
    }
    int end = text.indexOf('\n', at + 1);
    return text.substring(at + start.length(), end < 0 ? text.length() : end).strip();
  }
}
