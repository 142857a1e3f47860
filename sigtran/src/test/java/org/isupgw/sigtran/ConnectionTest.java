package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.Fixtures.loopback;
import static org.isupgw.sigtran.Fixtures.octets;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.SocketAddress;
import java.util.concurrent.TimeUnit;
import org.isupgw.sigtran.LinkSettings.Transport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A peer that sends heartbeats and never reads the answers. */
class ConnectionTest {
  private static final byte[] LARGE_BEAT = octets("01000303 00002000 00091ff8" + "00".repeat(8180));

  private static final class Clogged extends EmbeddedChannel {
    Clogged() {
      super(/* register= */ false, /* hasDisconnect= */ false);
    }

    @Override
    protected SocketAddress localAddress0() {
      return loopback(1);
    }

    @Override
    protected SocketAddress remoteAddress0() {
      return loopback(2);
    }

    @Override
    protected void doWrite(ChannelOutboundBuffer unread) {}
  }

  private final LinkSettings.Builder settings = FakeNode.ipsp().transport(Transport.TCP);
  private final FakeNode node = new FakeNode(settings);
  private final Clogged channel = new Clogged();
  private final Tap noTap = message -> {};
  private Link link;

  @BeforeEach
  void connect() throws Exception {
    channel.register();
    channel.freezeTime();
    link = new Link(node.network.links().get(0), channel.eventLoop(), node.network, noTap);
    Connection.attach(channel, link, noTap);
    channel.pipeline().fireChannelActive();
    channel.writeInbound(Unpooled.wrappedBuffer(octets(M3uaOctets.ASPUP + M3uaOctets.ASPAC)));
    node.user.events();
  }

  @Test
  void isCongestedForTenSecondsAndThenCutOff() {
    beatMebibytes(2);
    for (int second = 0; second < 10; second++) {
      assertThat(node.user.events()).containsExactlyInAnyOrder("congested 200", "congested 201");
      channel.advanceTimeBy(1, TimeUnit.SECONDS);
      channel.runPendingTasks();
    }
    channel.runPendingTasks();

    assertThat(node.user.events()).containsExactlyInAnyOrder("pause 200", "pause 201");
    assertThat(link.status().detail()).endsWith("the peer has stopped reading");
  }

  @Test
  void isCutOffAtOnceWhenTheBufferIsFull() {
    beatMebibytes(8);
    assertThat(channel.isOpen()).isTrue();
    beatMebibytes(1);
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void isNotBlamedWhenItClosesJustAsWeSend() {
    Connection connection = channel.pipeline().get(Connection.class);
    channel.closeFuture().addListener(closed -> connection.send(0, LARGE_BEAT));
    Sockets.close(channel);
    channel.runPendingTasks();

    assertThat(link.status().detail()).endsWith("the socket was closed");
  }

  private void beatMebibytes(int count) {
    for (int i = 0; i < count * 128 && channel.isOpen(); i++) {
      channel.pipeline().fireChannelRead(Unpooled.wrappedBuffer(LARGE_BEAT));
      channel.runPendingTasks();
    }
  }
}
