package org.isupgw.media.mgcp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.media.control.Dialogue;
import org.isupgw.media.control.GatewayController;
import org.isupgw.media.control.PacedGateway;
import org.isupgw.media.control.Wiring;
import org.isupgw.media.mgcp.MgcpMessage.Command;

/** MGCP, with a gateway that has one connection on an endpoint. */
public final class MgcpDialogue implements Dialogue {
  private final Set<String> connected = new HashSet<>();
  private final Map<Integer, String> responses = new HashMap<>();

  @Override
  public String endpoint(int span, int timeslot) {
    return "e1/" + span + "/" + timeslot + "@mg";
  }

  @Override
  public GatewayController<?> controller(List<String> endpoints, Wiring wiring) {
    return new CallAgent(
        new MgcpSettings(
            "mg",
            PacedGateway.ADDRESS,
            PacedGateway.ADDRESS,
            endpoints,
            AUDIT_INTERVAL,
            CODECS,
            false),
        wiring);
  }

  @Override
  public Optional<String> answer(String message) {
    return MgcpParser.parse(message.getBytes(ISO_8859_1)).get(0) instanceof Command command
        ? Optional.of(responses.computeIfAbsent(command.transaction(), id -> respond(command)))
        : Optional.empty();
  }

  @Override
  public int connections() {
    return connected.size();
  }

  @Override
  public String serviceChange(int id, String endpoints, boolean inService) {
    return "RSIP %d %s MGCP 1.0\nRM: %s\n"
        .formatted(id, endpoints, inService ? "restart" : "forced");
  }

  @Override
  public String toString() {
    return "MGCP";
  }

  private String respond(Command command) {
    return command.verb().equals("MDCX") && !connected.contains(command.endpoint())
        ? "515 " + command.transaction() + " No such connection\n"
        : "200 " + command.transaction() + " OK\n" + carryOut(command);
  }

  private String carryOut(Command command) {
    if (command.verb().equals("CRCX")) {
      connected.add(command.endpoint());
      return "I: A1\n\nc=IN IP4 192.0.2.2\nm=audio 4000 RTP/AVP 8 0\n";
    }
    if (command.verb().equals("DLCX")) {
      connected.remove(command.endpoint());
    }
    boolean lists = command.verb().equals("AUEP") && connected.contains(command.endpoint());
    return lists ? "I: A1\n" : "";
  }
}
