package org.isupgw.gateway.warm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.isupgw.config.Config;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.config.TrunkGroupConfig.Circuit;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Transport;
import org.isupgw.media.control.Wiring;
import org.isupgw.media.h248.H248Gateway;
import org.isupgw.media.h248.H248Message;
import org.isupgw.media.h248.H248Parser;
import org.isupgw.media.h248.H248Settings;
import org.isupgw.media.h248.Item;
import org.isupgw.media.h248.Token;
import org.isupgw.media.mgcp.MgcpGateway;
import org.isupgw.media.mgcp.MgcpMessage;
import org.isupgw.media.mgcp.MgcpParser;
import org.isupgw.media.mgcp.MgcpSettings;
import org.isupgw.sdp.Codec;

/** Media gateways in memory that agree to everything, for the real controllers to drive. */
final class MediaStandIns {
  private static final String FIGURES = "P: PS=10, OS=1600, PR=10, OR=1600, PL=0, JI=1, LA=1\r\n";

  private final Stage stage;
  private final RandomGenerator random;

  /** The id of each MGCP endpoint's connection. */
  private final Map<String, String> connections = new HashMap<>();

  private int lastId;

  MediaStandIns(Stage stage, RandomGenerator random) {
    this.stage = stage;
    this.random = random;
  }

  /** New controllers, by name. What earlier ones have connected is still there. */
  Map<String, MediaGateway> controllers(Config config) {
    Map<String, MediaGateway> all = new LinkedHashMap<>();
    for (MediaGatewayConfig gateway : config.mediaGateways()) {
      all.put(
          gateway.name(),
          gateway instanceof MediaGatewayConfig.H248 h248
              ? new H248Gateway(h248(settings(h248.common(), config)), wiring(this::h248))
              : new MgcpGateway(
                  settings((MediaGatewayConfig.Mgcp) gateway, config), wiring(this::mgcp)));
    }
    return all;
  }

  private static MgcpSettings settings(MediaGatewayConfig.Mgcp gateway, Config config) {
    return new MgcpSettings(
        gateway.name(),
        gateway.address(),
        gateway.listen(),
        config.trunkGroups().stream()
            .flatMap(group -> group.circuits().stream())
            .filter(circuit -> circuit.mediaGateway().equals(gateway.name()))
            .map(Circuit::endpoint)
            .toList(),
        gateway.auditInterval(),
        gateway.codecs().stream().map(name -> Codec.named(name).orElseThrow()).toList(),
        false);
  }

  private static H248Settings h248(MgcpSettings common) {
    return new H248Settings(
        common.name(),
        H248Settings.Transport.UDP,
        common.address(),
        common.listen(),
        "",
        common.endpoints(),
        common.auditInterval(),
        common.codecs(),
        false,
        false,
        common.keepCalls());
  }

  private Wiring wiring(Function<byte[], List<byte[]>> gateway) {
    Transport transport =
        new Transport() {
          private Receiver controller = (source, message) -> {};

          @Override
          public void open(Receiver receiver, Runnable started) {
            controller = receiver;
            stage.execute(started);
          }

          @Override
          public void send(InetSocketAddress to, byte[] message) {
            stage.execute(() -> gateway.apply(message).forEach(it -> controller.receive(to, it)));
          }
        };
    return new Wiring(stage, stage, transport, new Counters<>(Counter.class), random);
  }

  private List<byte[]> mgcp(byte[] datagram) {
    List<byte[]> responses = new ArrayList<>();
    for (MgcpMessage message : MgcpParser.parse(datagram)) {
      if (message instanceof MgcpMessage.Command command) {
        String response = "200 " + command.transaction() + " OK\r\n" + carryOut(command);
        responses.add(response.getBytes(ISO_8859_1));
      }
    }
    return responses;
  }

  /** Gives what follows the first line of the response. */
  private String carryOut(MgcpMessage.Command command) {
    String endpoint = command.endpoint();
    return switch (command.verb()) {
      case "CRCX" -> {
        String id = Integer.toHexString(++lastId);
        connections.put(endpoint, id);
        yield "I: " + id + "\r\n\r\n" + Phones.SDP;
      }
      case "DLCX" -> connections.remove(endpoint) == null ? "" : FIGURES;
      case "AUEP" -> "I: " + connections.getOrDefault(endpoint, "") + "\r\n";
      default -> "";
    };
  }

  private List<byte[]> h248(byte[] octets) {
    H248Message message = H248Parser.parse(octets);
    List<byte[]> replies = new ArrayList<>();
    for (Item part : message.parts()) {
      if (part.is(Token.TRANSACTION)) {
        List<Item> actions = part.items().stream().map(this::act).toList();
        Item reply = Token.REPLY.is(part.number()).with(actions);
        replies.add(H248Message.of(message.version(), "mg", reply).octets());
      }
    }
    return replies;
  }

  private Item act(Item action) {
    String context = action.value().equals("$") ? Integer.toString(++lastId) : action.value();
    return Token.CONTEXT.is(context).with(action.items().stream().map(this::carryOut).toList());
  }

  private Item carryOut(Item command) {
    if (!command.value().equals("$")) {
      return Item.of(command.bareName(), command.value());
    }
    Item stream = Token.STREAM.is(1).with(Token.LOCAL.item().withOctets(Phones.SDP));
    return Token.ADD.is("rtp/" + ++lastId).with(Token.MEDIA.with(stream));
  }
}
