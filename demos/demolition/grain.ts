import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { Scene } from '@babylonjs/core/scene.js';

const SIDE = 64;
const TEXELS_PER_METRE = 7;

/** Faint square speckles, without which a wall seen from close by is one flat colour. */
export function grain(scene: Scene): Texture {
  const greys = Array.from({ length: SIDE * SIDE }, () => 255 - 24 * Math.random());
  const texels = Uint8Array.from(greys.flatMap((grey) => [grey, grey, grey, 255]));
  const texture = RawTexture.CreateRGBATexture(
    texels,
    SIDE,
    SIDE,
    scene,
    true,
    false,
    Texture.NEAREST_LINEAR_MIPLINEAR,
  );
  texture.wrapU = texture.wrapV = Texture.WRAP_ADDRESSMODE;
  texture.uScale = texture.vScale = TEXELS_PER_METRE / SIDE;
  return texture;
}
