import type { Scope } from './places.ts';
import type { SignatureRow } from './signature.ts';

/** Every fetch, by the data that it needs. A name stands in two rows when a release changed it. */
// biome-ignore format: a table
export const FETCH_ROWS: Record<Scope, readonly SignatureRow[]> = {
  constant: [
    ['() -> bool', 'always_false always_true'],
    ['(string) -> bin', 'bin'],
    ['(string) -> bool', 'bool'],
    ['([integer,string]) -> sint', 'date'],
    ['() -> sint', 'date_us nbproc proc thread'],
    ['(string) -> str', 'env str'],
    ['() -> str', 'hostname unique-id'],
    ['(integer) -> sint', 'int'],
    ['(ipv4) -> ipv4', 'ipv4'],
    ['(ipv6) -> ipv6', 'ipv6'],
    ['(string) -> meth', 'meth'],
    ['([integer]) -> sint', 'rand'],
    ['([integer]) -> str', 'uuid'],
    ['(string) -> any', 'var', { until: '2.4' }],
    ['(string[,string]) -> any', 'var', { since: '2.6' }],
    ['() -> bool', 'quic_enabled', { since: '2.8' }],
    ['(string[,string,string,string,string,string,string,string,string,string,string,string]) -> bool', `
      acl
    `, { since: '3.0' }],
    ['() -> sint', 'act_conn pid uptime', { since: '3.0' }],
    ['([string,string,string]) -> str', 'dump_all_vars', { since: '3.4' }],
    ['() -> sint', 'tgroup', { since: '3.4' }],
  ],
  process: [
    ['(backend) -> sint', 'avg_queue be_conn be_conn_free be_sess_rate connslots nbsrv queue'],
    ['() -> sint', 'cpu_calls cpu_ns_avg cpu_ns_tot lat_ns_avg lat_ns_tot prio_class prio_offset'],
    ['(frontend) -> sint', 'fe_conn fe_req_rate fe_sess_rate'],
    ['() -> bool', 'internal.strm.is_htx stopping wait_end'],
    ['([table]) -> sint', `
      sc0_bytes_in_rate sc0_bytes_out_rate sc0_clr_gpc0 sc0_clr_gpc1 sc0_conn_cnt sc0_conn_cur sc0_conn_rate
      sc0_get_gpc0 sc0_get_gpc1 sc0_get_gpt0 sc0_gpc0_rate sc0_gpc1_rate sc0_http_err_cnt sc0_http_err_rate
      sc0_http_fail_cnt sc0_http_fail_rate sc0_http_req_cnt sc0_http_req_rate sc0_inc_gpc0 sc0_inc_gpc1 sc0_sess_cnt
      sc0_sess_rate sc0_trackers sc1_bytes_in_rate sc1_bytes_out_rate sc1_clr_gpc0 sc1_clr_gpc1 sc1_conn_cnt
      sc1_conn_cur sc1_conn_rate sc1_get_gpc0 sc1_get_gpc1 sc1_get_gpt0 sc1_gpc0_rate sc1_gpc1_rate sc1_http_err_cnt
      sc1_http_err_rate sc1_http_fail_cnt sc1_http_fail_rate sc1_http_req_cnt sc1_http_req_rate sc1_inc_gpc0
      sc1_inc_gpc1 sc1_sess_cnt sc1_sess_rate sc1_trackers sc2_bytes_in_rate sc2_bytes_out_rate sc2_clr_gpc0
      sc2_clr_gpc1 sc2_conn_cnt sc2_conn_cur sc2_conn_rate sc2_get_gpc0 sc2_get_gpc1 sc2_get_gpt0 sc2_gpc0_rate
      sc2_gpc1_rate sc2_http_err_cnt sc2_http_err_rate sc2_http_fail_cnt sc2_http_fail_rate sc2_http_req_cnt
      sc2_http_req_rate sc2_inc_gpc0 sc2_inc_gpc1 sc2_sess_cnt sc2_sess_rate sc2_trackers
    `],
    ['([table]) -> bool', 'sc0_tracked sc1_tracked sc2_tracked'],
    ['(integer[,table]) -> sint', `
      sc_bytes_in_rate sc_bytes_out_rate sc_clr_gpc0 sc_clr_gpc1 sc_conn_cnt sc_conn_cur sc_conn_rate sc_get_gpc0
      sc_get_gpc1 sc_get_gpt0 sc_gpc0_rate sc_gpc1_rate sc_http_err_cnt sc_http_err_rate sc_http_fail_cnt
      sc_http_fail_rate sc_http_req_cnt sc_http_req_rate sc_inc_gpc0 sc_inc_gpc1 sc_sess_cnt sc_sess_rate
      sc_trackers
    `],
    ['(integer[,table]) -> bool', 'sc_tracked'],
    ['(server) -> sint', 'srv_conn srv_conn_free srv_iweight srv_queue srv_sess_rate srv_uweight srv_weight'],
    ['(server) -> bool', 'srv_is_up'],
    ['(table) -> sint', 'table_avl table_cnt'],
    ['() -> str', 'last_rule_file', { since: '2.6' }],
    ['() -> sint', 'last_rule_line', { since: '2.6' }],
    ['(integer[,table]) -> sint', 'sc1_clr_gpc', { since: '2.6' }],
    ['(integer,integer[,table]) -> sint', 'sc_clr_gpc sc_get_gpc sc_get_gpt sc_gpc_rate sc_inc_gpc', { since: '2.6' }],
    ['() -> sint', 'bytes_in bytes_out', { since: '3.0', until: '3.2' }],
    ['([table]) -> sint', `
      sc0_glitch_cnt sc0_glitch_rate sc1_glitch_cnt sc1_glitch_rate sc2_glitch_cnt sc2_glitch_rate
    `, { since: '3.0' }],
    ['(integer[,table]) -> sint', 'sc_glitch_cnt sc_glitch_rate', { since: '3.0' }],
    ['() -> sint', 'txn.id32', { since: '3.0' }],
    ['() -> str', 'txn.sess_term_state', { since: '3.0' }],
    ['() -> str', 'last_entity spoe.engine-id term_events waiting_entity', { since: '3.2' }],
    ['() -> any', 'sc0_key sc1_key sc2_key', { since: '3.2' }],
    ['(integer) -> any', 'sc_key', { since: '3.2' }],
    ['() -> sint', 'cpu_usage_grp cpu_usage_proc cpu_usage_thr', { since: '3.4' }],
  ],
  connection: [
    ['() -> addr', 'dst src'],
    ['() -> bool', 'dst_is_local fc_rcvd_proxy src_is_local'],
    ['() -> sint', 'dst_port fc_http_major src_port'],
    ['([string]) -> sint', 'fc_fackets fc_lost fc_reordering fc_retrans fc_rtt fc_rttvar fc_sacked fc_unacked'],
    ['() -> str', 'fc_pp_authority fc_pp_unique_id'],
    ['([table]) -> sint', 'sc0_kbytes_in sc0_kbytes_out sc1_kbytes_in sc1_kbytes_out sc2_kbytes_in sc2_kbytes_out'],
    ['(integer[,table]) -> sint', 'sc_kbytes_in sc_kbytes_out'],
    ['(table) -> sint', `
      src_bytes_in_rate src_bytes_out_rate src_clr_gpc0 src_clr_gpc1 src_conn_cnt src_conn_cur src_conn_rate
      src_get_gpc0 src_get_gpc1 src_get_gpt0 src_gpc0_rate src_gpc1_rate src_http_err_cnt src_http_err_rate
      src_http_fail_cnt src_http_fail_rate src_http_req_cnt src_http_req_rate src_inc_gpc0 src_inc_gpc1
      src_kbytes_in src_kbytes_out src_sess_cnt src_sess_rate src_updt_conn_cnt
    `],
    ['() -> addr', 'fc_dst fc_src', { since: '2.6' }],
    ['() -> bool', 'fc_dst_is_local fc_src_is_local', { since: '2.6' }],
    ['() -> sint', 'fc_dst_port fc_err fc_src_port', { since: '2.6' }],
    ['() -> str', 'fc_err_str', { since: '2.6' }],
    ['(integer,table) -> sint', 'src_clr_gpc src_get_gpc src_get_gpt src_gpc_rate src_inc_gpc', { since: '2.6' }],
    ['([string]) -> sint', 'bc_rtt bc_rttvar', { since: '2.8' }],
    ['([string]) -> sint', 'accept_date', { since: '3.0' }],
    ['() -> sint', 'fc.timer.handshake fc_glitches fc_nb_streams', { since: '3.0' }],
    ['(table) -> sint', 'src_glitch_cnt src_glitch_rate', { since: '3.0' }],
    ['() -> str', 'fc_err_name', { since: '3.2' }],
    ['() -> bin', `
      req.ssl_cipherlist req.ssl_keyshare_groups req.ssl_sigalgs req.ssl_supported_groups
    `, { since: '3.2' }],
    ['() -> sint', 'cur_tarpit_timeout', { since: '3.4' }],
    ['() -> bin', 'fc_saved_syn', { since: '3.4' }],
  ],
  frontend: [
    ['() -> sint', 'dst_conn fe_client_timeout fe_id so_id'],
    ['() -> str', 'fe_defbe fe_name so_name'],
    ['() -> sint', 'cur_client_timeout', { since: '3.0' }],
    ['() -> sint', 'fc.timer.total fe_tarpit_timeout', { since: '3.4' }],
  ],
  session: [
    ['() -> sint', `
      ssl_c_ca_err ssl_c_ca_err_depth ssl_c_err ssl_c_verify ssl_c_version ssl_f_version ssl_fc_alg_keysize
      ssl_fc_cipherlist_xxh ssl_fc_use_keysize ssl_s_version
    `],
    ['() -> bin', `
      ssl_c_chain_der ssl_c_der ssl_c_serial ssl_c_sha1 ssl_f_der ssl_f_serial ssl_f_sha1 ssl_fc_client_random
      ssl_fc_server_random ssl_fc_session_id ssl_fc_session_key ssl_fc_unique_id ssl_s_chain_der ssl_s_der
      ssl_s_serial ssl_s_sha1
    `],
    ['([string,integer,string]) -> str', 'ssl_c_i_dn ssl_c_s_dn ssl_f_i_dn ssl_f_s_dn ssl_s_i_dn ssl_s_s_dn'],
    ['() -> str', `
      ssl_c_key_alg ssl_c_notafter ssl_c_notbefore ssl_c_sig_alg ssl_f_key_alg ssl_f_notafter ssl_f_notbefore
      ssl_f_sig_alg ssl_fc_alpn ssl_fc_cipher ssl_fc_client_early_traffic_secret
      ssl_fc_client_handshake_traffic_secret ssl_fc_client_traffic_secret_0 ssl_fc_early_exporter_secret
      ssl_fc_exporter_secret ssl_fc_npn ssl_fc_protocol ssl_fc_server_handshake_traffic_secret
      ssl_fc_server_traffic_secret_0 ssl_fc_sni ssl_s_key_alg ssl_s_notafter ssl_s_notbefore ssl_s_sig_alg
    `],
    ['() -> bool', 'ssl_c_used ssl_fc ssl_fc_has_crt ssl_fc_has_early ssl_fc_has_sni ssl_fc_is_resumed'],
    ['() -> str', 'ssl_fc_cipherlist_bin ssl_fc_cipherlist_str', { until: '2.4' }],
    ['() -> bin', 'ssl_fc_cipherlist_hex', { until: '2.4' }],
    ['([integer]) -> str', `
      ssl_fc_cipherlist_bin ssl_fc_cipherlist_str ssl_fc_eclist_bin ssl_fc_extlist_bin
    `, { since: '2.6' }],
    ['([integer]) -> bin', 'ssl_fc_cipherlist_hex', { since: '2.6' }],
    ['() -> str', 'ssl_fc_ecformats_bin ssl_fc_err_str', { since: '2.6' }],
    ['() -> sint', 'ssl_fc_err ssl_fc_protocol_hello_id', { since: '2.6' }],
    ['([string,integer,string]) -> str', 'ssl_c_r_dn', { since: '2.8' }],
    ['(string) -> str', 'fc_pp_tlv', { since: '3.0' }],
    ['() -> sint', 'fc_settings_streams_limit fs.aborted fs.rst_code', { since: '3.0' }],
    ['() -> str', `
      ssl_bc_client_early_traffic_secret ssl_bc_client_handshake_traffic_secret ssl_bc_client_traffic_secret_0
      ssl_bc_early_exporter_secret ssl_bc_exporter_secret ssl_bc_server_handshake_traffic_secret
      ssl_bc_server_traffic_secret_0 ssl_fc_curve
    `, { since: '3.0' }],
    ['([integer]) -> str', 'fs.debug_str', { since: '3.2' }],
    ['() -> str', 'fs.id ssl_c_san', { since: '3.2' }],
    ['([integer]) -> bin', 'ssl_fc_sigalgs_bin ssl_fc_supported_versions_bin', { since: '3.2' }],
    ['() -> str', 'ssl_fc_crtname', { since: '3.4' }],
    ['() -> bool', 'ssl_fc_early_rcvd', { since: '3.4' }],
  ],
  transaction: [
    ['(integer) -> str', 'capture.req.hdr'],
    ['() -> str', 'capture.req.method capture.req.uri capture.req.ver capture.res.ver'],
    ['() -> bool', 'http_first_req req.proto_http req_proto_http'],
    ['() -> meth', 'method'],
    ['([string]) -> sint', 'request_date', { since: '3.0' }],
    ['() -> sint', 'bytes_in req.bytes_in req.bytes_out txn.timer.total txn.timer.user', { since: '3.4' }],
    ['() -> str', 'req.ver req_ver', { since: '3.4' }],
  ],
  request: [
    ['() -> str', `
      base baseq fcgi.docroot fcgi.index http_auth_pass http_auth_type http_auth_user path pathq req.ssl_alpn
      req.ssl_sni req_ssl_sni url
    `],
    ['() -> sint', `
      base32 req.body_len req.body_size req.len req.ssl_hello_type req.ssl_st_ext req.ssl_ver req_len
      req_ssl_hello_type req_ssl_ver url32 url_port
    `],
    ['() -> bin', 'base32+src req.body req.hdrs req.hdrs_bin url32+src'],
    ['([string]) -> str', 'cook rdp_cookie req.cook req.hdr_names req.rdp_cookie'],
    ['([string]) -> sint', `
      cook_cnt cook_val hdr_cnt rdp_cookie_cnt req.cook_cnt req.cook_val req.fhdr_cnt req.hdr_cnt req.rdp_cookie_cnt
    `],
    ['([string,integer]) -> addr', 'hdr_ip req.hdr_ip'],
    ['([string,integer]) -> sint', 'hdr_val req.hdr_val'],
    ['(userlist) -> bool', 'http_auth'],
    ['(userlist) -> str', 'http_auth_group'],
    ['() -> str', 'query', { until: '3.0' }],
    ['([string]) -> bin', 'req.body_param', { until: '2.6' }],
    ['([string,integer]) -> str', 'req.fhdr req.hdr'],
    ['(integer,integer) -> bin', 'req.payload'],
    ['(integer,integer[,string]) -> bin', 'req.payload_lv'],
    ['() -> bool', 'req.ssl_ec_ext'],
    ['() -> str', 'req.ver req_ver', { until: '3.2' }],
    ['() -> addr', 'url_ip'],
    ['([string,string]) -> str', 'url_param urlp', { until: '2.6' }],
    ['([string,string]) -> sint', 'urlp_val', { until: '2.6' }],
    ['([string]) -> str', 'http_auth_bearer', { since: '2.6' }],
    ['([string,string]) -> bin', 'req.body_param', { since: '2.8' }],
    ['([string,string,string]) -> str', 'url_param urlp', { since: '2.8' }],
    ['([string,string,string]) -> sint', 'urlp_val', { since: '2.8' }],
    ['() -> sint', 'bs.id', { since: '3.0', until: '3.0' }],
    ['([string]) -> str', 'req.cook_names', { since: '3.0' }],
    ['() -> sint', 'req.timer.hdr req.timer.idle req.timer.tq', { since: '3.0' }],
    ['([string]) -> str', 'query', { since: '3.2' }],
  ],
  message: [
    ['([string]) -> str', 'cookie'],
    ['(string[,integer]) -> bin', 'distcc_body'],
    ['(string[,integer]) -> sint', 'distcc_param'],
    ['([string,integer]) -> str', 'hdr'],
    ['() -> sint', `
      internal.htx.data internal.htx.free internal.htx.free_data internal.htx.nbblks internal.htx.size
      internal.htx.used
    `],
    ['() -> bool', 'internal.htx.has_eom'],
    ['(string) -> bin', 'internal.htx_blk.data'],
    ['(string) -> str', `
      internal.htx_blk.hdrname internal.htx_blk.hdrval internal.htx_blk.start_line internal.htx_blk.type
    `],
    ['(string) -> sint', 'internal.htx_blk.size'],
    ['(integer,integer) -> bin', 'payload'],
    ['(integer,integer[,string]) -> bin', 'payload_lv'],
  ],
  backend: [
    ['() -> sint', 'be_id be_server_timeout be_tunnel_timeout cur_server_timeout cur_tunnel_timeout'],
    ['() -> str', 'be_name'],
    ['() -> sint', `
      be_connect_timeout be_queue_timeout be_tarpit_timeout cur_connect_timeout cur_queue_timeout
    `, { since: '3.4' }],
  ],
  transfer: [
    ['() -> sint', 'bytes_out res.bytes_in res.bytes_out res.timer.data', { since: '3.4' }],
  ],
  server: [
    ['() -> bool', 'res.cache_hit'],
    ['() -> str', 'res.cache_name srv_name'],
    ['() -> sint', 'srv_id'],
  ],
  serverConnection: [
    ['() -> sint', 'bc_dst bc_src', { until: '2.8' }],
    ['() -> sint', 'bc_dst_port bc_http_major bc_src_port ssl_bc_alg_keysize ssl_bc_use_keysize status'],
    ['(integer) -> str', 'capture.res.hdr'],
    ['() -> bool', 'res.comp ssl_bc ssl_bc_is_resumed'],
    ['() -> str', 'res.comp_algo ssl_bc_alpn ssl_bc_cipher ssl_bc_npn ssl_bc_protocol'],
    ['() -> bin', 'ssl_bc_client_random ssl_bc_server_random ssl_bc_session_id ssl_bc_session_key ssl_bc_unique_id'],
    ['() -> sint', 'bc_err ssl_bc_err', { since: '2.6' }],
    ['() -> str', 'bc_err_str ssl_bc_err_str', { since: '2.6' }],
    ['() -> str', 'ssl_ocsp_certid ssl_ocsp_certname ssl_ocsp_status_str', { since: '2.8', until: '2.8' }],
    ['() -> sint', 'ssl_ocsp_fail_cnt ssl_ocsp_status ssl_ocsp_success_cnt', { since: '2.8', until: '2.8' }],
    ['() -> sint', `
      bc.timer.connect bc_be_queue bc_glitches bc_nb_streams bc_srv_queue bs.aborted bs.rst_code req.timer.queue
      server_status txn.conn_retries txn.status
    `, { since: '3.0' }],
    ['() -> addr', 'bc_dst bc_src', { since: '3.0' }],
    ['() -> sint', 'bc_setting_streams_limit', { since: '3.0', until: '3.2' }],
    ['() -> str', 'ssl_bc_curve', { since: '3.0' }],
    ['() -> bool', 'txn.redispatched', { since: '3.0' }],
    ['() -> str', 'bc_err_name', { since: '3.2' }],
    ['() -> bool', 'bc_reused', { since: '3.2' }],
    ['([integer]) -> str', 'bs.debug_str', { since: '3.2' }],
    ['() -> sint', 'bs.id', { since: '3.2' }],
    ['() -> sint', 'bc_settings_streams_limit', { since: '3.4' }],
    ['() -> str', 'res.ver resp_ver ssl_bc_sni', { since: '3.4' }],
  ],
  response: [
    ['() -> sint', 'rep_ssl_hello_type res.body_len res.body_size res.len res.ssl_hello_type'],
    ['() -> bin', 'res.body res.hdrs res.hdrs_bin'],
    ['([string]) -> str', 'res.cook res.hdr_names scook'],
    ['([string]) -> sint', 'res.cook_cnt res.cook_val res.fhdr_cnt res.hdr_cnt scook_cnt scook_val shdr_cnt'],
    ['([string,integer]) -> str', 'res.fhdr res.hdr shdr'],
    ['([string,integer]) -> addr', 'res.hdr_ip shdr_ip'],
    ['([string,integer]) -> sint', 'res.hdr_val shdr_val'],
    ['(integer,integer) -> bin', 'res.payload'],
    ['(integer,integer[,string]) -> bin', 'res.payload_lv'],
    ['() -> str', 'res.ver resp_ver', { until: '3.2' }],
    ['() -> str', 'fs.id', { since: '3.0', until: '3.0' }],
    ['([string]) -> str', 'res.cook_names', { since: '3.0' }],
    ['() -> sint', 'res.timer.hdr', { since: '3.0' }],
  ],
  final: [
    ['() -> sint', 'fc.timer.total res.timer.data txn.timer.total txn.timer.user', { since: '3.0', until: '3.2' }],
  ],
};
