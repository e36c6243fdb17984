import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { convex, cylinder, Solid, sphere } from 'impinge';
import { addButtons, addReadouts } from '../common/panel.js';
import type { Sandbox } from '../common/sandbox.js';
import { showStatus } from '../common/status.js';
import { grain } from './grain.js';
import { Pieces, type SavedPiece } from './pieces.js';
import { Player, type Stance } from './player.js';
import { BEACON, GEM, hill, tower, trees, wall } from './site.js';

const SAVE_KEY = 'impinge-demolition';
const START: Stance = { position: [-1, 0.9, 14], rotation: [0.24, -0.15, 0] };
/** Kilograms that the player can drag. */
const STRENGTH = 3000;

const newGame = () => ({ shots: 0, removedVolume: 0, isBeaconDown: false, hasGem: false });

interface SavedGame {
  game: ReturnType<typeof newGame>;
  stance: Stance;
  pieces: SavedPiece[];
}

export default function demolition(sandbox: Sandbox): () => void {
  const { stage, panel } = sandbox;
  let game = newGame();
  let pieces: Pieces;
  let removeGem: () => void;

  /** Each goal is worth less for every shot fired. */
  const score = () =>
    Math.round((+game.isBeaconDown + +game.hasGem) * Math.max(1000 - 20 * game.shots, 200) + 5 * game.removedVolume);

  const player = new Player(sandbox, (ray) => {
    game.shots++;
    game.removedVolume += pieces.shoot(ray);
  });

  function reach(goal: 'isBeaconDown' | 'hasGem', news: string): void {
    if (game[goal]) return;
    game[goal] = true;
    showStatus(game.isBeaconDown && game.hasGem ? `You win, with ${score()} points from ${game.shots} shots.` : news);
  }

  sandbox.beforeStep = () => player.walk();
  sandbox.afterStep = () => {
    pieces.shatterOnImpact();
    if (pieces.find('gold')!.transformNode.position.y < 3)
      reach('isBeaconDown', 'The beacon is down. Now dig for the gem.');
    if (Vector3.Distance(new Vector3(...player.stance.position), new Vector3(...GEM)) > 1.2) return;
    removeGem();
    reach('hasGem', 'You have the gem. Now bring the beacon down.');
  };

  function begin(stance: Stance): void {
    sandbox.physics.addGround();
    pieces = new Pieces(sandbox);
    player.enter(stance);
    const corners = [-1, 1].flatMap((side) => [
      [0.3 * side, 0, 0],
      [0, 0.5 * side, 0],
      [0, 0, 0.3 * side],
    ]);
    const gem = stage.mark(convex({ points: corners }), stage.material('#35e0ff'));
    const beam = cylinder({ radius: 0.12, height: 30, segments: 12 }).translate([0, 16, 0]);
    stage.mark(beam, stage.material('#35e0ff', { alpha: 0.5, glows: true })).parent = gem;
    gem.position.set(...GEM);
    gem.setEnabled(!game.hasGem);
    removeGem = () => gem.setEnabled(false);
  }

  function save(): void {
    const saved: SavedGame = { game, stance: player.stance, pieces: pieces.save() };
    localStorage.setItem(SAVE_KEY, JSON.stringify(saved));
    showStatus('Saved in this browser.');
  }

  async function load(): Promise<void> {
    const saved: SavedGame | null = JSON.parse(localStorage.getItem(SAVE_KEY) ?? 'null');
    if (!saved) return showStatus('There is no saved game yet.');
    // First, so that a damaged save leaves the game as it is.
    const solids = saved.pieces.map(({ solid }) => Solid.fromJSON(solid));
    await sandbox.reset(() => {
      game = saved.game;
      begin(saved.stance);
      saved.pieces.forEach((piece, index) => pieces.add(piece.stuff, solids[index], piece));
    });
    showStatus('Loaded.');
  }

  stage.look({ target: [2, 2, 0], size: 18 });
  stage.setWeather({ sky: '#9dbbdc', floor: '#a39778', skylight: 0.85, gloss: 0, texture: grain(sandbox.scene) });
  sandbox.dragging.mayHold = ({ physicsBody }) => physicsBody!.getMassProperties().mass! < STRENGTH;
  addReadouts(panel, {
    Score: () => `${score()}, from ${game.shots} shots`,
    Beacon: () => (game.isBeaconDown ? 'down' : 'bring it off the roof'),
    Gem: () => (game.hasGem ? 'found' : 'walk to it, under the beam'),
    Removed: () => `${game.removedVolume.toFixed(1)} m³`,
  });
  addButtons(panel, { Save: save, Load: load, 'Capture the mouse': () => stage.engine.enterPointerlock() });

  return () => {
    game = newGame();
    showStatus('');
    begin(START);
    pieces.add('concrete', tower());
    pieces.add('earth', hill(), { isStatic: true });
    pieces.add('brick', wall(), { isStatic: true });
    for (const tree of trees()) pieces.add('wood', tree, { isStatic: true });
    pieces.add('gold', sphere({ radius: 0.8 }), { position: BEACON });
  };
}
