package org.isupgw.lab.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.Inbox.PATIENCE;
import static org.isupgw.lab.media.Controller.OFFER;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import org.isupgw.lab.media.Controller.Call;
import org.isupgw.lab.media.TestMgcpGateway.Behaviour;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.PacketTap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MgcpGatewayTest extends MediaGatewayContract {
  private static final String RESTART = "RSIP 7 *@mgw MGCP 1.0\r\nRM: restart\r\n";

  private TestMgcpGateway far;

  @Override
  AutoCloseable startFarSide() throws IOException {
    far = new TestMgcpGateway();
    return far;
  }

  @Override
  MediaGateway gateway(InetSocketAddress listenOn) {
    return controller.mgcp(far.address(), listenOn, PacketTap.NONE);
  }

  @Override
  long standing() {
    return far.connections().size();
  }

  @ParameterizedTest
  @EnumSource(names = {"SILENT", "LOSE_RESPONSE", "GARBAGE"})
  void retransmissionMakesOneConnection(Behaviour behaviour) throws InterruptedException {
    far.behave("CRCX", behaviour);
    Call call = controller.open(1, OFFER);
    assertThat(far.await(gateway -> !gateway.commands("CRCX").isEmpty(), PATIENCE)).isTrue();
    far.behave(Behaviour.ANSWER);
    call.expectReady();
    assertThat(far.commands("CRCX")).hasSizeGreaterThan(1);
    assertThat(standing()).isOne();
  }

  @Test
  void aRefusalIsReportedWithItsCode() {
    far.behave(Behaviour.FAIL);
    controller.open(1, OFFER).expectFailure("CRCX refused with 502");
  }

  @Test
  void aRestartIsAnsweredAndFailsTheConnection() throws InterruptedException {
    Call call = controller.open(1, OFFER);
    call.expectReady();
    far.send(RESTART);
    call.expectFailure("RSIP restart");
    assertThat(far.await(gateway -> !gateway.responses().isEmpty(), PATIENCE)).isTrue();
    assertThat(far.responses().get(0).text()).isEqualTo("200 7 OK\r\n");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "needs a second loopback address")
  void anotherHostIsNotListenedTo() throws IOException {
    Call call = controller.open(1, OFFER);
    call.expectReady();
    byte[] restart = RESTART.getBytes(StandardCharsets.US_ASCII);
    try (DatagramSocket stranger = new DatagramSocket(new InetSocketAddress("127.0.0.2", 0))) {
      stranger.send(new DatagramPacket(restart, restart.length, listen));
    }
    controller.awaitCount("wrongSource", 1);
    call.expectNothing();
  }

  @Test
  void closingTheGatewayDeletesItsConnections() {
    controller.open(1, OFFER).expectReady();
    controller.open(2, OFFER).expectReady();
    controller.closeGateway();
    awaitStanding(0);
  }
}
