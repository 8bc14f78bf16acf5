/** Shaders that move, colour and shade on the GPU, so that the sliders cost nothing. */

import { Color, DoubleSide, ShaderMaterial } from "three";

/** From slight to severe. The legend draws the same stops. */
export const CRACK_COLOURS = ["#ffe9a8", "#fdb044", "#f4681f", "#d0202f", "#9c1260"];

export interface Uniforms {
  [name: string]: { value: unknown };
  exaggeration: { value: number };
  scaleTop: { value: number };
  pixelsPerMillimetre: { value: number };
}

const MOVED = `
  attribute vec3 displacement;
  uniform float exaggeration;
  varying vec3 place;
  void move() {
    vec4 seen = modelViewMatrix * vec4(position + exaggeration * displacement, 1.0);
    place = seen.xyz;
    gl_Position = projectionMatrix * seen;
  }`;

const FLAT_LIGHT = `
  varying vec3 place;
  float light() {
    return abs(dot(normalize(cross(dFdx(place), dFdy(place))), normalize(vec3(0.3, 0.5, 1.0))));
  }`;

export function crackMaterial(uniforms: Uniforms): ShaderMaterial {
  const last = CRACK_COLOURS.length - 1;
  return new ShaderMaterial({
    side: DoubleSide,
    uniforms: { ...uniforms, stops: { value: CRACK_COLOURS.map((colour) => new Color(colour).convertLinearToSRGB()) } },
    vertexShader: `${MOVED}
      attribute float value;
      uniform float scaleTop;
      uniform vec3 stops[${String(last + 1)}];
      varying vec3 colour;
      void main() {
        move();
        float along = clamp(value / scaleTop, 0.0, 0.9999) * float(${String(last)});
        colour = mix(stops[int(along)], stops[int(along) + 1], fract(along));
      }`,
    fragmentShader: `${FLAT_LIGHT}
      varying vec3 colour;
      void main() { gl_FragColor = vec4(colour * (0.62 + 0.38 * light()), 1.0); }`,
  });
}

export function skinMaterial(uniforms: Uniforms): ShaderMaterial {
  return new ShaderMaterial({
    transparent: true,
    depthWrite: false,
    side: DoubleSide,
    uniforms,
    vertexShader: `${MOVED} void main() { move(); }`,
    fragmentShader: `${FLAT_LIGHT} void main() { gl_FragColor = vec4(vec3(0.35 + 0.4 * light()), 0.13); }`,
  });
}

/** Each aggregate is one point, shaded as a ball. */
export function aggregateMaterial(uniforms: Uniforms): ShaderMaterial {
  return new ShaderMaterial({
    uniforms,
    vertexShader: `${MOVED}
      attribute float diameter;
      uniform float pixelsPerMillimetre;
      void main() {
        move();
        gl_PointSize = diameter * pixelsPerMillimetre / -place.z;
        if (diameter == 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
      }`,
    fragmentShader: `
      void main() {
        vec2 across = 2.0 * gl_PointCoord - 1.0;
        if (dot(across, across) > 1.0) discard;
        vec3 facing = vec3(across.x, -across.y, sqrt(1.0 - dot(across, across)));
        float lit = max(0.0, dot(facing, normalize(vec3(-0.3, 0.5, 1.0))));
        gl_FragColor = vec4(vec3(0.70, 0.72, 0.76) * (0.45 + 0.55 * lit), 1.0);
      }`,
  });
}
