package org.isupgw.lab.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.nio.sctp.MessageInfo;
import com.sun.nio.sctp.SctpChannel;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isupgw.lab.FreePorts;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.h248.H248Gateway;
import org.isupgw.media.h248.H248Message;
import org.isupgw.media.h248.H248Parser;
import org.isupgw.media.h248.H248Settings;
import org.isupgw.media.h248.Token;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A gateway that connects, registers and is audited. */
@Timeout(120)
class H248StreamsTest {
  private static final byte[] REGISTRATION =
      "!/1 gw T=5{C=-{SC=ROOT{SV{MT=RS,RE=901,V=2}}}}".getBytes(ISO_8859_1);

  private final InetSocketAddress listen = FreePorts.loopback(FreePorts.next());
  private final H248Model model = new H248Model(listen);
  private final List<String> heard = new ArrayList<>();

  /** For a kernel that has SCTP. */
  public static void main(String[] arguments) throws Exception {
    new H248StreamsTest().overSctp();
    System.out.println("done: SCTP");
  }

  @Test
  void tcpIsFramedByTpktAndBadFramingEndsTheConnection() throws Exception {
    try (Controller controller = new Controller();
        MediaGateway gateway = started(H248Settings.Transport.TCP, controller)) {
      for (int round = 1; round <= 2; round++) {
        try (Socket socket = new Socket(listen.getAddress(), listen.getPort())) {
          socket.setSoTimeout(60_000);
          socket.setTcpNoDelay(true);
          for (byte octet : tpkt(REGISTRATION)) {
            socket.getOutputStream().write(octet);
          }
          DataInputStream in = new DataInputStream(socket.getInputStream());
          heard.clear();
          while (!(heard("Reply = 5") && (round == 2 || heard("tdm/1")))) {
            assertThat(in.readUnsignedShort()).isEqualTo(0x0300);
            for (byte[] reply : answer(in.readNBytes(in.readUnsignedShort() - 4))) {
              socket.getOutputStream().write(tpkt(reply));
            }
          }
          socket.getOutputStream().write('M');
          in.readAllBytes();
          assertThat(gateway.counters()).containsEntry("malformed", (long) round);
        }
      }
    }
  }

  @Test
  void aLostConnectionIsSilenceUntilTheGatewayIsHeardOnAnother() throws Exception {
    try (Controller controller = new Controller();
        MediaGateway gateway = started(H248Settings.Transport.TCP, controller)) {
      try (Socket socket = new Socket(listen.getAddress(), listen.getPort())) {
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(tpkt(REGISTRATION));
        DataInputStream in = new DataInputStream(socket.getInputStream());
        while (!heard("tdm/1")) {
          in.readUnsignedShort();
          for (byte[] reply : answer(in.readNBytes(in.readUnsignedShort() - 4))) {
            socket.getOutputStream().write(tpkt(reply));
          }
        }
        assertThat(controller.nextState()).isEqualTo("up");
      }
      assertThat(controller.nextState()).matches("silent: the connection from .* is lost");
      try (Socket socket = new Socket(listen.getAddress(), listen.getPort())) {
        socket
            .getOutputStream()
            .write(tpkt("!/2 gw T=6{C=-{SC=ROOT{SV{MT=DC,RE=900}}}}".getBytes(ISO_8859_1)));
        assertThat(controller.nextState()).isEqualTo("up");
      }
      assertThat(gateway.counters()).containsEntry("registrations", 2L);
    }
  }

  private void overSctp() throws Exception {
    try (Controller controller = new Controller();
        MediaGateway gateway = started(H248Settings.Transport.SCTP, controller);
        SctpChannel channel = SctpChannel.open(listen, 1, 1)) {
      MessageInfo outgoing = MessageInfo.createOutgoing(null, 0).payloadProtocolID(7);
      channel.send(ByteBuffer.wrap(REGISTRATION), outgoing);
      while (!(heard("Reply = 5") && heard("tdm/1"))) {
        ByteBuffer buffer = ByteBuffer.allocate(4096);
        assertThat(channel.receive(buffer, null, null).payloadProtocolID()).isEqualTo(7);
        for (byte[] reply : answer(Arrays.copyOf(buffer.array(), buffer.position()))) {
          channel.send(ByteBuffer.wrap(reply), outgoing);
        }
      }
      assertThat(gateway.counters())
          .containsEntry("registrations", 1L)
          .containsEntry("malformed", 0L);
    }
  }

  private MediaGateway started(H248Settings.Transport transport, Controller controller)
      throws IOException {
    MediaGateway gateway =
        new H248Gateway(
            new H248Settings(
                "mg",
                transport,
                listen,
                listen,
                "",
                List.of("tdm/1"),
                Duration.ofSeconds(10),
                Controller.BOTH_LAWS,
                false,
                false),
            controller.loop);
    gateway.start(controller);
    return gateway;
  }

  private boolean heard(String text) {
    return heard.stream().anyMatch(message -> message.contains(text));
  }

  private List<byte[]> answer(byte[] octets) {
    heard.add(new String(octets, ISO_8859_1));
    H248Message message = H248Parser.parse(octets);
    return message.parts().stream()
        .filter(part -> part.is(Token.TRANSACTION))
        .map(part -> H248Message.of(message.version(), "gw", model.answer(part)).octets())
        .toList();
  }

  private static byte[] tpkt(byte[] message) {
    return ByteBuffer.allocate(message.length + 4)
        .putInt(0x0300_0004 + message.length)
        .put(message)
        .array();
  }
}
