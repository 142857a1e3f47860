package org.isupgw.sip.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.isupgw.runtime.ExecutorScheduler;
import org.junit.jupiter.api.Test;

class SipFramerTest {
  private static final String WITH_BODY = "INFO sip:a SIP/2.0\r\nL : 6\r\n\r\n\r\n\r\n\0\u00ff";
  private static final String WITHOUT = "ACK sip:a SIP/2.0\r\nX-Content-Length: 9\r\n\r\n";

  @Test
  void messagesComeOutWholeWhereverTheStreamIsCut() {
    String stream = "\r\n" + WITH_BODY + WITHOUT + WITH_BODY;
    for (int cut = 1; cut < stream.length(); cut++) {
      EmbeddedChannel channel = framed();
      channel.writeInbound(octets(stream.substring(0, cut)), octets(stream.substring(cut)));
      assertThat(texts(channel)).containsExactly(WITH_BODY, WITHOUT, WITH_BODY);
    }
  }

  /** RFC 3261 7.3.1 and 25.1. */
  @Test
  void contentLengthIsFoundHoweverItIsSpelt() {
    for (String head :
        List.of(
            "Content-Length:\r\n 3\r\n\r\n",
            "l\t:\t\r\n\t3 \r\n \r\n\r\n",
            "CONTENT-LENGTH: 0000000000003\r\n\r\n",
            "Subject: x\r\n l: 9\r\nl:3\r\n\r\n",
            "l: 3\n\n")) {
      String message = "INFO sip:a SIP/2.0\r\n" + head + "abc";
      String stream = message + WITHOUT;
      for (int cut = 1; cut < stream.length(); cut++) {
        EmbeddedChannel channel = framed();
        channel.writeInbound(octets(stream.substring(0, cut)), octets(stream.substring(cut)));
        assertThat(texts(channel)).containsExactly(message, WITHOUT);
      }
    }
  }

  @Test
  void aKeepAliveIsAnswered() {
    EmbeddedChannel channel = framed();
    channel.writeInbound(octets("\r\n\r\n"));
    assertThat(channel.<ByteBuf>readOutbound().toString(ISO_8859_1)).isEqualTo("\r\n");
  }

  @Test
  void tooLongAMessageIsRefusedBeforeItIsBuffered() {
    for (String start : List.of("A\r\nContent-Length: 70000\r\n\r\n", "A".repeat(70_000))) {
      EmbeddedChannel channel = framed();
      channel.freezeTime();
      channel.writeInbound(octets(start), octets(WITHOUT));
      assertThat(texts(channel))
          .containsExactly(start.substring(0, Math.min(start.length(), 65_536)));
      assertThat(channel.isOpen()).as("open for the 513").isTrue();
      channel.advanceTimeBy(SipFramer.SECONDS_TO_REFUSE, TimeUnit.SECONDS);
      channel.runPendingTasks();
      assertThat(channel.isOpen()).isFalse();
    }
  }

  @Test
  void aMessageThatStaysIncompleteClosesTheConnection() {
    EmbeddedChannel channel = framed();
    channel.freezeTime();
    channel.writeInbound(octets(WITH_BODY.substring(0, 30)));
    channel.advanceTimeBy(SipFramer.SECONDS_TO_COMPLETE, TimeUnit.SECONDS);
    channel.runPendingTasks();
    assertThat(channel.isOpen()).isFalse();
    assertThatThrownBy(channel::checkException).hasMessageContaining("within a message");
  }

  private static ByteBuf octets(String text) {
    return Unpooled.copiedBuffer(text, ISO_8859_1);
  }

  private static List<String> texts(EmbeddedChannel channel) {
    return channel.inboundMessages().stream().map(m -> new String((byte[]) m, ISO_8859_1)).toList();
  }

  private static EmbeddedChannel framed() {
    EmbeddedChannel channel = new EmbeddedChannel();
    channel.pipeline().addLast(new SipFramer(new ExecutorScheduler(channel.eventLoop())));
    return channel;
  }
}
