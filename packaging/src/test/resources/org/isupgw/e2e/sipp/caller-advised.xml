<?xml version="1.0" encoding="UTF-8"?>
<scenario name="caller-advised">
  <send retrans="500"><![CDATA[
    INVITE sip:+4930123456@[remote_ip]:[remote_port];user=phone SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-invite
    Max-Forwards: 70
    From: <sip:+4940555100@[local_ip];user=phone>;tag=[pid]-[call_number]
    To: <sip:+4930123456@[remote_ip]:[remote_port];user=phone>
    Call-ID: [call_id]
    CSeq: 1 INVITE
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
  <recv response="100" optional="true"/>
  <recv response="180">
    <action>
      <ereg search_in="hdr" header="Content-Type:" regexp="application/vnd.etsi.aoc.xml" check_it="true" assign_to="seen"/>
      <ereg search_in="body" regexp="aoc-s.*price-time.*currency-amount.1.86" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <recv response="200" rrs="true">
    <action>
      <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 8" check_it="true" assign_to="seen"/>
      <ereg search_in="body" regexp="aoc-s" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-ack
    Max-Forwards: 70
    From: <sip:+4940555100@[local_ip];user=phone>;tag=[pid]-[call_number]
    To: <sip:+4930123456@[remote_ip]:[remote_port];user=phone>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
  <recv request="INFO">
    <action>
      <ereg search_in="body" regexp="aoc-d.*subtotal.*currency-amount.1.96" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 415 Unsupported Media Type
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-bye
    Max-Forwards: 70
    From: <sip:+4940555100@[local_ip];user=phone>;tag=[pid]-[call_number]
    To: <sip:+4930123456@[remote_ip]:[remote_port];user=phone>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200">
    <action>
      <ereg search_in="body" regexp="aoc-e.*currency-amount.1.96" check_it="true" assign_to="seen"/>
    </action>
  </recv>
</scenario>
