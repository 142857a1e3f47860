package org.isupgw.media.h248;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.isupgw.lab.media.H248Model;
import org.isupgw.media.control.Dialogue;
import org.isupgw.media.control.GatewayController;
import org.isupgw.media.control.PacedGateway;
import org.isupgw.media.control.Wiring;

/** H.248 over UDP, with the model gateway. */
public final class H248Dialogue implements Dialogue {
  private final H248Model model = new H248Model(PacedGateway.ADDRESS);

  @Override
  public String endpoint(int span, int timeslot) {
    return "e1/" + span + "/" + timeslot;
  }

  @Override
  public GatewayController<?> controller(List<String> endpoints, Wiring wiring) {
    return new Controller(
        new H248Settings(
            "mg",
            H248Settings.Transport.UDP,
            PacedGateway.ADDRESS,
            PacedGateway.ADDRESS,
            "",
            endpoints,
            AUDIT_INTERVAL,
            CODECS,
            false,
            false),
        wiring,
        () -> Instant.EPOCH);
  }

  @Override
  public Optional<String> answer(String message) {
    H248Message request = H248Parser.parse(message.getBytes(ISO_8859_1));
    return Optional.of(request.parts().get(0))
        .filter(part -> part.is(Token.TRANSACTION))
        .map(part -> H248Message.of(request.version(), "gw", model.answer(part)))
        .map(reply -> new String(reply.octets(), ISO_8859_1));
  }

  @Override
  public int connections() {
    return model.contexts();
  }

  @Override
  public String serviceChange(int id, String endpoints, boolean inService) {
    return "!/1 gw T=%d{C=-{SC=%s{SV{RE=\"900\",MT=%s}}}}"
        .formatted(id, endpoints, inService ? "RS" : "FO");
  }

  @Override
  public String toString() {
    return "H.248";
  }
}
