<?xml version="1.0" encoding="UTF-8"?>
<!-- Calls the id of the injection file, hangs up after HOLD_MS, and logs what becomes of the call. -->
<scenario name="pair-caller">
  <nop><action><log message="[call_id]|[field0]|began|[timestamp]"/></action></nop>
  <send retrans="500" start_txn="invite"><![CDATA[
    INVITE sip:+4930[field0]@[remote_ip];user=phone SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[field0]-invite
    Max-Forwards: 70
    From: <sip:+4940[field0]@[local_ip];user=phone>;tag=[field0]
    To: <sip:+4930[field0]@[remote_ip];user=phone>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    P-Asserted-Identity: <sip:+4940[field0]@[local_ip];user=phone>
    Contact: <sip:[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=sipp 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 8
    a=rtpmap:8 PCMA/8000
  ]]></send>
  <recv response="100" optional="true" response_txn="invite"/>
  <recv response="180" optional="true" response_txn="invite"/>
  <recv response="183" optional="true" response_txn="invite"/>
  <recv response="480" optional="true" response_txn="invite" next="refused">
    <action>
      <ereg search_in="msg" regexp="480" assign_to="status"/>
    </action>
  </recv>
  <recv response="487" optional="true" response_txn="invite" next="refused">
    <action>
      <ereg search_in="msg" regexp="487" assign_to="status"/>
    </action>
  </recv>
  <recv response="500" optional="true" response_txn="invite" next="refused">
    <action>
      <ereg search_in="msg" regexp="500" assign_to="status"/>
    </action>
  </recv>
  <recv response="503" optional="true" response_txn="invite" next="refused">
    <action>
      <ereg search_in="msg" regexp="503" assign_to="status"/>
      <ereg search_in="msg" regexp="Retry-After" assign_to="retry"/>
    </action>
  </recv>
  <recv response="504" optional="true" response_txn="invite" next="refused">
    <action>
      <ereg search_in="msg" regexp="504" assign_to="status"/>
    </action>
  </recv>
  <recv response="200" response_txn="invite" rrs="true"/>
  <nop><action><log message="[call_id]|[field0]|answered|[timestamp]"/></action></nop>
  <send ack_txn="invite"><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[field0]-ack
    Max-Forwards: 70
    From: <sip:+4940[field0]@[local_ip];user=phone>;tag=[field0]
    To: <sip:+4930[field0]@[remote_ip];user=phone>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>

  <label id="up"/>
  <recv request="INVITE" optional="true" next="reinvited" timeout="HOLD_MS" ontimeout="leave"/>
  <recv request="BYE" next="left" timeout="HOLD_MS" ontimeout="leave"/>

  <label id="leave"/>
  <nop><action><log message="[call_id]|[field0]|hung up|[timestamp]"/></action></nop>
  <send retrans="500" start_txn="bye"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[field0]-bye
    Max-Forwards: 70
    From: <sip:+4940[field0]@[local_ip];user=phone>;tag=[field0]
    To: <sip:+4930[field0]@[remote_ip];user=phone>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Content-Length: 0
  ]]></send>
  <recv request="BYE" optional="true" next="left"/>
  <recv response="481" optional="true" response_txn="bye" next="unknown"/>
  <recv response="200" response_txn="bye"/>
  <nop next="over"><action><log message="[call_id]|[field0]|ended|[timestamp]"/></action></nop>

  <label id="unknown"/>
  <nop next="over"><action><log message="[call_id]|[field0]|ended SIP 481 to BYE|[timestamp]"/></action></nop>

  <label id="refused"/>
  <nop><action><log message="[call_id]|[field0]|ended SIP [$status] [$retry]|[timestamp]"/></action></nop>
  <send ack_txn="invite" next="over"><![CDATA[
    ACK sip:+4930[field0]@[remote_ip];user=phone SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[field0]-invite
    Max-Forwards: 70
    From: <sip:+4940[field0]@[local_ip];user=phone>;tag=[field0]
    To: <sip:+4930[field0]@[remote_ip];user=phone>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>

  <label id="reinvited"/>
  <send next="up"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=sipp 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 8
    a=rtpmap:8 PCMA/8000
  ]]></send>

  <label id="left"/>
  <nop><action><log message="[call_id]|[field0]|ended BYE|[timestamp]"/></action></nop>

  <label id="bye"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <!-- A member that takes over may repeat a BYE, or probe a call that is over. -->
  <label id="over"/>
  <recv request="BYE" optional="true" next="bye" timeout="40000" ontimeout="end"/>
  <recv request="OPTIONS" timeout="40000" ontimeout="end"/>
  <send next="over"><![CDATA[
    SIP/2.0 481 No Such Call
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="end"/>
  <nop/>
</scenario>
