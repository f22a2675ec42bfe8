/*
 * Turns a bare context into what React Native 0.76 gives an app, after its own classes and the whatwg-fetch that it ships.
 * None has a `Symbol.toStringTag`. `native.request` stands for the device's networking.
 */
declare const native;

const notImplemented = name => () => {
  throw new Error(`${name} is not implemented`);
};

class Blob {
  constructor(parts = [], { type = '' } = {}) {
    if (parts.some(part => part instanceof ArrayBuffer || ArrayBuffer.isView(part)))
      throw new Error("Creating blobs from 'ArrayBuffer' and 'ArrayBufferView' are not supported");
    this._data = { bytes: parts.flatMap(part => part._data?.bytes ?? native.encode(`${part}`)), type };
  }
  get size() {
    return this._data.bytes.length;
  }
  get type() {
    return this._data.type;
  }
}

class File extends Blob {}

class FormData {
  _parts = [];
  append(name, value) {
    this._parts.push([name, value]);
  }
}

class URLSearchParams {
  _searchParams = [];
  constructor(params?) {
    if (typeof params === 'object') for (const name of Object.keys(params)) this.append(name, params[name]);
  }
  append(name, value) {
    this._searchParams.push([name, value]);
  }
  [Symbol.iterator]() {
    return this._searchParams[Symbol.iterator]();
  }
  toString() {
    return this._searchParams.map(pair => pair.map(encodeURIComponent).join('=')).join('&');
  }
}
for (const name of ['delete', 'get', 'getAll', 'has', 'set', 'sort'])
  URLSearchParams.prototype[name] = notImplemented(`URLSearchParams.${name}`);

class URL {
  constructor(url, base?) {
    this._url = base && !/^https?:/.test(url) ? `${base}/${url}` : url;
  }
  toString() {
    return this._url;
  }
}
for (const name of ['hash', 'host', 'hostname', 'origin', 'password', 'pathname', 'port', 'protocol', 'search'])
  Object.defineProperty(URL.prototype, name, { get: notImplemented(`URL.${name}`) });

class Target {
  _listeners = [];
  addEventListener(type, listener) {
    this._listeners.push({ type, listener });
  }
  removeEventListener(type, listener) {
    this._listeners = this._listeners.filter(each => each.type !== type || each.listener !== listener);
  }
  _emit(type, event = {}) {
    this[`on${type}`]?.(event);
    for (const each of this._listeners) if (each.type === type) each.listener(event);
  }
}

/** It has no `reason`. */
class AbortSignal extends Target {
  aborted = false;
}

class AbortController {
  signal = new AbortSignal();
  abort() {
    if (this.signal.aborted) return;
    this.signal.aborted = true;
    this.signal._emit('abort');
  }
}

class Headers {
  map = {};
  constructor(given = {}) {
    for (const [name, value] of Symbol.iterator in given ? given : Object.entries(given))
      this.map[name.toLowerCase()] = `${value}`;
  }
  get(name) {
    return this.map[name.toLowerCase()] ?? null;
  }
  has(name) {
    return this.get(name) !== null;
  }
  [Symbol.iterator]() {
    return Object.entries(this.map)[Symbol.iterator]();
  }
}

const isBytes = body => body instanceof ArrayBuffer || ArrayBuffer.isView(body);

/** It checks neither its URL nor its options, and makes text of a body that it does not know. */
class Request {
  constructor(url, { method = 'GET', headers, body } = {}) {
    if (body && /GET|HEAD/.test(method)) throw new TypeError('Body not allowed for GET or HEAD requests');
    const isKnown = isBytes(body) || [Blob, FormData, URLSearchParams].some(type => body instanceof type);
    const text = body && !isKnown && (typeof body === 'string' ? body : Object.prototype.toString.call(body));
    Object.assign(this, { url, method, headers: new Headers(headers), _bodyInit: text || body });
    if (text) this.headers.map['content-type'] ??= 'text/plain;charset=UTF-8';
    if (body instanceof URLSearchParams)
      this.headers.map['content-type'] ??= 'application/x-www-form-urlencoded;charset=UTF-8';
  }
}

/** It has no `body`. */
class Response {
  constructor(body, { status = 200, headers } = {}) {
    Object.assign(this, { _bodyInit: body, status, ok: status < 300, headers: new Headers(headers) });
  }
  clone() {
    return new Response(this._bodyInit, this);
  }
  _take() {
    if (this.bodyUsed) throw new TypeError('Already read');
    this.bodyUsed = Boolean(this._bodyInit);
    return this._bodyInit ?? '';
  }
  async blob() {
    const body = this._take();
    return body instanceof Blob ? body : new Blob([body]);
  }
  async arrayBuffer() {
    return isBytes(this._bodyInit) ? this._take() : Uint8Array.from((await this.blob())._data.bytes).buffer;
  }
  async text() {
    const body = this._take();
    // Each byte of a buffer becomes one character.
    if (isBytes(body)) return String.fromCharCode(...new Uint8Array(body));
    return body instanceof Blob ? native.decode(body._data.bytes) : body;
  }
  json() {
    return this.text().then(JSON.parse);
  }
}

/** Any other body, `URLSearchParams` included, reaches the device as an object that it ignores. */
const toNativeBody = body => {
  if (typeof body === 'string') return { bytes: native.encode(body) };
  if (body instanceof FormData) return { parts: body._parts };
  return body instanceof Blob ? body._data : { bytes: isBytes(body) ? [...new Uint8Array(body)] : undefined };
};

class XMLHttpRequest extends Target {
  HEADERS_RECEIVED = 2;
  upload = new Target();
  withCredentials = true;
  response = null;
  _headers = {};
  open(method, url) {
    Object.assign(this, { _method: method, _url: url });
  }
  setRequestHeader(name, value) {
    this._headers[name] = value;
  }
  getResponseHeader(name) {
    return new Headers(this._responseHeaders).get(name);
  }
  getAllResponseHeaders() {
    return this._responseHeaders.map(pair => `${pair.join(': ')}\r\n`).join('');
  }
  abort() {
    this._emit('abort');
  }
  send(body) {
    native.request(this._method, this._url, this._headers, toNativeBody(body), this.withCredentials).then(
      ({ status, headers, bytes }) => {
        Object.assign(this, { status, _responseHeaders: headers, readyState: this.HEADERS_RECEIVED });
        this._emit('readystatechange');
        const blob = Object.assign(new Blob(), { _data: { bytes, type: this.getResponseHeader('content-type') } });
        this.response = this.responseType === 'blob' ? blob : Uint8Array.from(bytes).buffer;
        this._emit('load', { loaded: bytes.length });
      },
      () => this._emit('error'),
    );
  }
}

const fetch = (url, init = {}) =>
  new Promise((resolve, reject) => {
    const request = new Request(url, init);
    const xhr = Object.assign(new XMLHttpRequest(), {
      responseType: 'blob',
      withCredentials: init.credentials !== 'omit',
      onload: () => resolve(new Response(xhr.response, { status: xhr.status, headers: xhr._responseHeaders })),
      onerror: () => reject(new TypeError('Network request failed')),
      onabort: () => reject(Object.assign(new Error('Aborted'), { name: 'AbortError' })),
    });
    xhr.open(request.method, url);
    for (const [name, value] of request.headers) xhr.setRequestHeader(name, value);
    init.signal?.addEventListener('abort', () => xhr.abort());
    xhr.send(request._bodyInit);
  });

Object.assign(globalThis, { Blob, File, FormData, URL, URLSearchParams, AbortController, AbortSignal });
Object.assign(globalThis, { Headers, Request, Response, XMLHttpRequest, fetch });
Object.assign(globalThis, { window: globalThis, self: globalThis, navigator: { product: 'ReactNative' } });

// A bare context has none of the web's globals, such as `TextDecoder`, `crypto` and `structuredClone`, to begin with.
const NEWER = [
  [globalThis, 'FinalizationRegistry WeakRef SharedArrayBuffer Iterator'],
  [Object, 'hasOwn groupBy'],
  [Map, 'groupBy'],
  [Promise, 'any try withResolvers'],
  [Array, 'fromAsync'],
  [Array.prototype, 'toReversed toSorted toSpliced with'],
  [String.prototype, 'isWellFormed toWellFormed'],
  [Set.prototype, 'difference intersection isSubsetOf union'],
  [Object.getPrototypeOf(Object.getPrototypeOf([].keys())), 'every filter find forEach map some toArray'],
];
for (const [owner, names] of NEWER) for (const name of names.split(' ')) delete owner[name];
